/** Draws and clips a mesh with a basis that Cellwright does not know, through an adaptor. */
import { Adaptor, adaptorSource, createScene } from 'cellwright';
import { ring } from './spectral-mesh.ts';

const canvas = document.querySelector('canvas') as HTMLCanvasElement;
const slider = document.querySelector('input') as HTMLInputElement;

const scene = createScene({ canvas });
const elements = scene.source(adaptorSource(new Adaptor(ring)));
const cut = elements.clip({ normal: '-z', origin: [0, 0, slider.valueAsNumber] });
scene.add(cut, { colorBy: 'pressure', edges: true });
scene.start();

slider.oninput = () => cut.set({ origin: [0, 0, slider.valueAsNumber] });
