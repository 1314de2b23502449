import { html, type Part } from '../dom.ts';
import type { Workspace } from '../workspace.ts';
import { paintAnnotations } from './paint-annotations.ts';

export function annotationLayer(workspace: Workspace, picture: HTMLCanvasElement): Part {
  const element = html('canvas', { class: 'annotations', role: 'img' });
  const sync = (): void => {
    const { width, height, clientWidth, clientHeight } = picture;
    if (element.width === width && element.height === height) {
      element.getContext('2d')?.clearRect(0, 0, width, height);
    } else Object.assign(element, { width, height });
    paintAnnotations(workspace, element, [clientWidth, clientHeight]);
    element.ariaLabel = workspace.annotations.labels.map(({ text }) => text).join('; ') || 'Axes';
  };
  return { element, sync };
}
