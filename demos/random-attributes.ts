import { createScene } from 'cellwright';
import { canvas, slider } from './site/page.ts';

export const scene = createScene({ canvas });
const ball = scene.sphere({ thetaResolution: 24, phiResolution: 14 });

// A scalar on each cell colours the tiles.
const tiles = ball.randomAttributes({ association: 'cell' });
scene.add(tiles.shrink({ factor: 0.86 }), { colorBy: 'RandomCellScalars' });
scene.add(scene.sphere({ radius: 0.48 }), { color: '#2a303c' });

// A scalar on each point sets the length of an arrow along its normal.
const spines = ball.randomAttributes({ association: 'point' });
const arrows = spines.glyphs({
  array: 'Normals',
  scaleArray: 'RandomPointScalars',
  factor: 0.25,
});
scene.add(arrows, { colorBy: 'RandomPointScalars', colorMap: 'plasma' });
scene.camera.set({ position: [2, -2.3, 1.5], focalPoint: [0, 0, -0.1], viewUp: 'z' });
scene.start();

// The same seed gives the same values, on any number of workers.
slider('Seed', [0, 20], 7, (seed) => {
  for (const node of [tiles, spines]) node.set({ seed });
});
