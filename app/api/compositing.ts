export { captureLayer } from '../compositing/capture-layer.ts';
export { compositeLayers, type Layer } from '../compositing/layer.ts';
