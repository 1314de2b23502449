import { type Assembly, createScene, cube, cylinder } from 'cellwright';
import { crate, stripes, tiles } from './models/textures.ts';
import { canvas, slider } from './site/page.ts';

export const scene = createScene({ canvas });
const paint = scene.createProperty({ color: '#f28c28', specular: 0.4 });
const steel = scene.createProperty({ color: '#5b6675', specular: 0.6 });
const pin = cylinder({ radius: 0.3, height: 0.7 });
const box = cube({ center: [0, 0, 0.5] });

// A link carries all that is added to it, and so every link after it.
function link(parent: Assembly, at: number, length: number, size: number): Assembly {
  const joint = scene.addAssembly({ parent, position: [0, 0, at] });
  scene.add(pin, { parent: joint, property: steel, scale: 2 * size });
  scene.add(box, { parent: joint, property: paint, scale: [size, size, length] });
  return joint;
}
const base = scene.addAssembly();
const shoulder = link(base, 0.9, 2, 0.5);
const elbow = link(shoulder, 2, 1.7, 0.4);
const wrist = link(elbow, 1.7, 0.4, 0.3);

const color = 'white'; // A texture multiplies the colour.
const drum = cylinder({ direction: 'z', center: [0, 0, 0.2], height: 0.4, radius: 0.8 });
scene.add(drum, { parent: base, property: steel, scale: [0.55, 0.55, 2] });
scene.add(box, { color, texture: stripes, scale: [1.6, 1.6, 0.25] });
scene.add(box, { color, texture: tiles, position: [1, 0, -0.1], scale: [5, 5, 0.1] });
scene.add(box, { color, texture: crate, parent: wrist, position: [0, 0, 0.4], scale: 0.8 });
for (const x of [1.9, 2.9])
  scene.add(box, { color, texture: crate, position: [x, -1.9, 0], scale: 0.8 });

slider('Base', [-180, 180], 10, (z) => base.set({ orientation: [0, 0, z] }));
slider('Shoulder', [-60, 60], 15, (y) => shoulder.set({ orientation: [0, y, 0] }));
slider('Elbow', [0, 120], 70, (y) => elbow.set({ orientation: [0, y, 0] }));
slider('Wrist', [-110, 110], 95, (y) => wrist.set({ orientation: [0, y, 0] }));
scene.camera.fit({ from: [-0.25, -1, 0.45], tight: true });
scene.start();
