import { createScene, cube, ImageGrid } from 'cellwright';
import { SIZE, Tank, WALLS } from './models/ripple-tank.ts';
import { canvas, onPlay, say } from './site/page.ts';

export const scene = createScene({ canvas });

// The grid holds the solver's own array, and not a copy.
const tank = new Tank();
const grid = new ImageGrid({ dimensions: [...SIZE, 1], pointData: { height: tank.height } });
const water = scene.source(grid);
scene.add(water.warpByScalar({ array: 'height', factor: 2.5 }), {
  colorBy: 'height',
  colorMap: ['#0b2f6b', '#2f8fd0', '#e8fbff'],
  range: [-0.6, 0.6],
  specular: 0.5,
});
for (const bounds of WALLS) scene.add(cube({ bounds }), { color: '#d9c7a5' });
scene.camera.fit({ from: [0.25, -1, 1.1], tight: true });

say('Click the water to disturb it.');
scene.on('click', (found) => found && tank.splash(found.position));

// The loop is yours. A frame never waits for a worker.
let playing = false;
let last = performance.now();
requestAnimationFrame(function loop(now) {
  const dt = Math.min(Math.max(now - last, 0) / 1000, 0.1);
  last = now;
  if (playing) {
    tank.advance(dt);
    water.markModified('height');
  }
  scene.frame(dt);
  requestAnimationFrame(loop);
});
onPlay(() => {
  playing = true;
  return () => (playing = false);
});
