import { createScene } from 'cellwright';
import { canvas, say, slider, toggle } from './site/page.ts';

export const scene = createScene({ canvas });
const file = scene.load('bracket.vtu');
const clip = file.clip({ normal: '-x' });
const slice = clip.slice({ normal: 'z' });

// One actor for each stage, from left to right.
const look = { colorBy: 'stress', colorMap: 'turbo' } as const;
scene.add(file, { color: 'silver', position: [0, -125, 0] });
scene.add(clip, look);
scene.add(clip.featureEdges(), { color: 'gray', position: [0, 125, 0] });
const section = scene.add(slice, { ...look, position: [0, 125, 0] });
scene.camera.fit({ from: [1, -0.2, 0.55], tight: true });
scene.start();

// A new clip runs the slice too. A new slice runs alone.
slider('Clip', [-30, 36], 4, (x) => clip.set({ origin: [x, 0, 0] }));
slider('Slice', [1, 99], 6, (z) => slice.set({ origin: [0, 0, z] }));
// While nothing shows the slice, it does not run at all.
toggle('Show the slice', true, (visible) => section.set({ visible }));

scene.on('output', () => {
  const runs = [file, clip, slice].map((node) => `${node.kind} ${node.runCount}`);
  say(`Runs: ${runs.join(' → ')}`);
});
