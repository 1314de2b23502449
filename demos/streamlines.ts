import { createScene, disk } from 'cellwright';
import { canvas, slider } from './site/page.ts';

export const scene = createScene({ canvas });

// Air is drawn in along the ground, spins up, and leaves along the axis.
const burgers = (swirl: number): string => `
  [-x, -y, 2 * z] / 2 +
  [-y, x, 0] * ${swirl} * (1 - exp(-4 * (x^2 + y^2))) / (x^2 + y^2)`;
const flow = scene.sampleFunction({
  name: 'velocity',
  bounds: [-2.2, 2.2, -2.2, 2.2, 0, 3],
  dimensions: 32,
});

const seeds = disk({
  center: [0, 0, 0.2],
  innerRadius: 1.4,
  outerRadius: 2,
  circumferentialResolution: 14,
});
const lines = flow.streamlines({ seeds, direction: 'forward', maxStep: 0.35 });
const tubes = lines.tubes({ radius: 0.022, sides: 6 });
scene.add(tubes, { colorBy: 'velocity', colorMap: 'plasma', specular: 0.4 });
scene.camera.fit({ from: [1, 0, 0.45], tight: true });
scene.start();

slider('Swirl', [0, 3, 0.1], 2, (swirl) => flow.set({ expression: burgers(swirl) }));
