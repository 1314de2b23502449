import { createScene } from 'cellwright';
import { knot } from './models/knot.ts';
import { canvas, say, slider, toggle } from './site/page.ts';

export const scene = createScene({ canvas });

// Curved cells need nothing set up. Zoom in, and workers refine what you see.
scene.add(knot, { colorBy: 'wave', edges: true, specular: 0.4 });
scene.camera.fit({ from: [0.1, -0.4, 1], viewUp: 'y', tight: true });
scene.start();

slider('Pixel error', [0.5, 8, 0.5], 1, (pixelError) => {
  scene.tessellation.set({ pixelError });
});
toggle('Curved', true, (enabled) => scene.tessellation.set({ enabled }));

scene.on('frame', ({ triangles }) => {
  if (triangles === 0) return; // Nothing changed, so nothing was drawn.
  say(`${knot.cellCount} cells of degree 4, drawn as ${triangles} triangles`);
});
