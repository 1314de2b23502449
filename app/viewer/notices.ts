import type { CellwrightError } from '../../src/errors.ts';
import type { SceneEvents } from '../scene/core.ts';
import { button, html, icon, type Part } from './dom.ts';
import { nameOfPath } from './recipe.ts';
import type { Workspace } from './workspace.ts';

export interface Notices extends Part {
  /** Removes what was said about earlier files. */
  clear(): void;
}

interface Notice {
  readonly element: HTMLElement;
  /** Whether its cause has been mended. */
  isOver(): boolean;
}

const MOST_NOTICES = 4;

/** Progress, errors and warnings, over the picture. An error leaves when its cause does. */
export function notices(workspace: Workspace): Notices {
  const { scene } = workspace;
  const progress = readingProgress(workspace);
  const element = html('div', { class: 'notices' }, progress.element);
  const shown = new Map<string, Notice>();

  const dismiss = (message: string): void => {
    shown.get(message)?.element.remove();
    shown.delete(message);
  };
  const show = (kind: 'error' | 'warning', message: string, isOver = () => false): void => {
    dismiss(message);
    if (shown.size >= MOST_NOTICES) dismiss([...shown.keys()][0]);
    const close = button(
      { class: 'quiet', 'aria-label': 'Dismiss' },
      () => dismiss(message),
      icon('cross'),
    );
    const role = kind === 'error' ? 'alert' : 'status';
    const notice = html('div', { class: `notice ${kind}`, role }, html('p', {}, message), close);
    element.append(notice);
    shown.set(message, { element: notice, isOver });
  };
  const showError = (error: CellwrightError, origin?: SceneEvents['error'][1]): void => {
    if (error.code === 'no-webgl2') {
      // It holds for as long as the page is open, so it stays in the place of the picture.
      element.prepend(
        html('div', { class: 'notice error', role: 'alert' }, html('p', {}, error.message)),
      );
      return;
    }
    const isOwn = origin && !origin.disposed && origin.error === error;
    const isOver = (): boolean =>
      origin?.disposed || (isOwn === true && origin?.error?.message !== error.message);
    show('error', error.message, isOver);
  };
  scene.on('error', showError);
  scene.on('warning', (message) => show('warning', message));
  workspace.events.on('warning', (message) => show('warning', message));
  workspace.events.on('error', showError);

  return {
    element,
    sync(): void {
      progress.sync();
      for (const [message, { isOver }] of shown) if (isOver()) dismiss(message);
    },
    clear: () => [...shown.keys()].forEach(dismiss),
  };
}

function readingProgress(workspace: Workspace): Part {
  const text = html('p');
  const bar = html('progress', { 'aria-label': 'Reading' });
  const stop = (): void => workspace.opener.cancel();
  const cancel = button({ class: 'quiet', 'aria-label': 'Cancel' }, stop, icon('cross'));
  const element = html('div', { class: 'notice reading' }, text, cancel, bar);
  const sync = (): void => {
    const { readings, progress } = workspace.opener;
    element.hidden = readings.length === 0;
    const names = readings.map(({ file }) => nameOfPath(file.path));
    text.textContent = `Reading ${names.length > 3 ? `${names.length} files` : names.join(', ')}`;
    if (progress > 0) bar.value = progress;
    else bar.removeAttribute('value');
  };
  return { element, sync };
}
