import { Adaptor, createScene } from 'cellwright';
import { ring } from './models/spectral-mesh.ts';
import { canvas, say, slider } from './site/page.ts';

export const scene = createScene({ canvas });

// The solver keeps its mesh, and evaluates a basis that Cellwright does not know.
const adaptor = new Adaptor(ring);
const elements = scene.source(adaptor, { tolerance: 0.012 });

// From here on, it is a node like any other.
const cut = elements.clip({ normal: '-z' });
scene.add(cut, { colorBy: 'pressure', colorMap: 'coolwarm', bands: 16 });
scene.camera.fit({ from: [0.5, -1, 1.1], tight: true });
scene.start();

slider('Height', [-0.6, 0.75, 0.05], 0.25, (z) => cut.set({ origin: [0, 0, z] }));
say(`${ring.cellCount} elements of degree 5, on Gauss-Lobatto nodes`);
