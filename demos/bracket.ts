import { createScene } from 'cellwright';
import { canvas, say, slider } from './site/page.ts';

export const scene = createScene({ canvas });

// Nothing is read or computed until a frame needs it.
const bent = scene.load('bracket.vtu').warpByVector();
const cut = bent.clip({ normal: '-x' });
scene.add(cut, { colorBy: 'stress', colorMap: 'turbo', edges: true });
scene.add(bent.featureEdges(), { color: 'gray', pickable: false });
scene.camera.fit({ from: [1, -0.8, 0.6], tight: true });
scene.start();

// Workers do the cutting, so the picture never waits.
slider('Plane', [-35, 36], 4, (x) => cut.set({ origin: [x, 0, 0] }));
slider('Deflection ×', [0, 200], 0, (factor) => bent.set({ factor }));

say('Drag to turn it. Point at it to read the stress.');
scene.on('hover', (found) => {
  if (!found) return;
  const stress = Number(found.values.stress).toFixed(1);
  say(`${stress} MPa in cell ${found.cellId}`);
});
