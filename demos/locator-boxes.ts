import { type Actor, CellLocator, connectivity, createScene } from 'cellwright';
import { canvas, say, slider } from './site/page.ts';

export const scene = createScene({ canvas });
const skin = scene.load('bracket.vtu').surface();
const locator = new CellLocator(await skin.update(), { structure: 'bvh' });

scene.add(skin, { color: 'silver' });
scene.camera.fit({ from: [1, -0.8, 0.6], tight: true });
scene.start();

const colorMap = ['royalblue', 'springgreen', 'gold', 'crimson'];
const look = { colorBy: 'RegionId', colorMap, scalarBar: false };
let shown: Actor[] = [];

slider('Level', [0, 10], 6, (level) => {
  for (const actor of shown) actor.dispose();
  // Each box is a region of its own, and so gets its own colour.
  const boxes = connectivity(locator.boxes(level));
  // An overlay's arrival leaves the camera where it is.
  shown = [
    scene.add(boxes, { ...look, overlay: true, opacity: 0.16 }),
    scene.add(boxes, { ...look, overlay: true, representation: 'wireframe', lineWidth: 1.5 }),
  ];
  say(`${boxes.cellCount / 6} boxes round ${skin.output?.cellCount} triangles`);
});
