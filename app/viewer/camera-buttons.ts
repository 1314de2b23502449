import type { Camera } from '../camera.ts';
import { button, html, icon } from './dom.ts';

/** Buttons that frame everything, or look along an axis. A second press looks from the far side. */
export function cameraButtons(camera: Camera): HTMLElement {
  const axes = (['x', 'y', 'z'] as const).map((axis, index) => {
    const look = (): void => {
      const toCamera = camera.position.map((part, i) => part - camera.focalPoint[i]);
      const isThere = toCamera[index] > 0.999 * Math.hypot(...toCamera);
      camera.fit({ from: isThere ? `-${axis}` : axis });
    };
    return button({ 'aria-label': `Look along ${axis}` }, look, axis.toUpperCase());
  });
  const fit = button({ 'aria-label': 'Frame everything' }, () => camera.fit(), icon('frame'));
  return html(
    'div',
    { class: 'segments camera', role: 'group', 'aria-label': 'Camera' },
    ...axes,
    fit,
  );
}
