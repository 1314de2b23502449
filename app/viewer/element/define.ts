/** `cellwright/viewer`: importing it defines `<cellwright-viewer>`. */
import type { CellwrightViewer } from './element-types.ts';
import { ViewerElement } from './viewer-element.ts';

export type { SavedScene } from '../../saving/saved-scene.ts';
export type { CellwrightViewer, ViewerEventMap } from './element-types.ts';

declare global {
  interface HTMLElementTagNameMap {
    'cellwright-viewer': CellwrightViewer;
  }
}

if (globalThis.customElements && !customElements.get('cellwright-viewer')) {
  customElements.define('cellwright-viewer', ViewerElement);
}
