import { createScene, sphere } from 'cellwright';
import { frustumOf } from './models/frustum.ts';
import { canvas, onPlay, say, slider } from './site/page.ts';

export const scene = createScene({ canvas });
scene.camera.set({ position: [-8, -38, 36], focalPoint: [0, 1, 1], viewUp: 'z' });
const eye = scene.addView({ viewport: [0.64, 0.72, 1, 1], background: '#2a303c' });

// Three levels of detail, each with a colour to tell it by.
const [fine, ...lod] = ['#f2704b', '#f2c14b', '#4ba3f2'].map((color, i) => ({
  data: sphere({ thetaResolution: 20 >> i, phiResolution: 16 >> i }),
  property: scene.createProperty({ color, smooth: false }),
  distance: 7 * i,
}));
const ghost = {
  data: sphere({ radius: 0.2, thetaResolution: 6, phiResolution: 5 }),
  property: scene.createProperty({ color: '#9aa4b3' }),
};

// The eye's actors are culled and simplified for the eye alone.
// A twin of each shows the outcome to the second camera.
const pairs = Array.from({ length: 14 * 14 }, (_, i) => {
  const [x, y] = [i % 14, Math.floor(i / 14)].map((n) => 1.6 * (n - 6.5));
  const options = { position: [x, y, 0], property: fine.property } as const;
  return [
    scene.add(fine.data, { ...options, lod, lodBy: 'distance', view: eye }),
    scene.add(fine.data, { ...options, lod: [...lod, ghost] }),
  ];
});
const frustum = scene.add(frustumOf(eye, canvas, 8), { lineWidth: 1.5 });

const bearing = slider('Bearing', [0, 360, 0.1], 200, (degrees) => {
  const [x, y] = [Math.cos, Math.sin].map((f) => 12 * f((degrees * Math.PI) / 180));
  eye.camera.set({ position: [x, y, 2.5], focalPoint: [0, 0, 0], viewUp: 'z' });
  frustum.set({ position: [x, y, 2.5], orientation: [0, 11.8, degrees + 180] });
});
function circle(_: unknown, dt: number): void {
  bearing.value = (bearing.value + 15 * dt) % 360;
}
onPlay(() => scene.addSystem(circle));

scene.on('frame', () => {
  for (const [actor, twin] of pairs) twin.set({ level: actor.inView ? actor.level : 3 });
  const seen = pairs.filter(([actor]) => actor.inView).length;
  say(`The eye draws ${seen} of ${pairs.length}: red in full, yellow and blue coarser.`);
});
scene.start();
