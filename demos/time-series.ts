import { createScene, encodeFiles } from 'cellwright';
import { weldSteps } from './models/weld.ts';
import { canvas, onPlay, say, slider } from './site/page.ts';

// The files are made here. From a server, it is scene.load('weld.pvd').
const files = await encodeFiles('weld.pvd', weldSteps(), { compression: 'none' });

export const scene = createScene({ canvas });
const plate = scene.load(files);
const colorMap = ['#7d8ba1', '#54408f', '#c9306b', '#f7821b', '#fbd53c', '#fffbe0'];
scene.add(plate, { colorMap, range: [20, 1500], bands: 24 });
scene.camera.fit({ from: [0.5, -1, 0.9], tight: true });

// The clock picks the step of every series, and the next ones are read ahead.
const times = await scene.clock.timeSteps();
const step = slider('Step', [0, times.length - 1], 22, (index) => {
  scene.clock.set({ time: times[index] });
  say(`t = ${times[index].toFixed(1)} s`);
});

function advance(): void {
  if (!plate.stale) step.value = (step.value + 1) % times.length;
}
onPlay(() => scene.addSystem(advance, { fixedStep: 1 / 12 }));
scene.start();
