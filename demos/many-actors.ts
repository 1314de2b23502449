import { CellType, createScene, PolyData } from 'cellwright';
import { Orbit, orbit, star } from './models/galaxy.ts';
// Vite builds the system as a module of its own, for workers to import.
import module from './models/galaxy.ts?worker&url';
import { canvas, onPlay, say } from './site/page.ts';

export const scene = createScene({ canvas, antialias: false });
const speck = new PolyData({
  points: [-0.04, -0.03, 0, 0.04, -0.03, 0, 0, 0.04, 0.04],
  cells: { types: CellType.Triangle, connectivity: [0, 1, 2] },
});

// Each is a whole actor, with its own place and colour. One call draws them all.
for (let i = 0; i < 100_000; i++) {
  const { color, position, path } = star(i / 100_000);
  scene.add(speck, { color, position, lighting: false }).attach(Orbit, path);
}
scene.camera.set({ position: [0, -36, 38], focalPoint: [0, -1, 0], viewUp: 'z' });
scene.start();

onPlay(() => scene.addSystem(orbit, { module }));

// Workers can share a system's columns only where memory can be shared.
const mode = crossOriginIsolated
  ? 'This page is cross-origin isolated, so workers share the system.'
  : 'This page is not cross-origin isolated, so one thread runs the system.';
say(mode);
scene.on('frame', ({ systemMs }) => {
  if (systemMs.orbit) say(`${mode} It takes ${systemMs.orbit.toFixed(1)} ms.`);
});
