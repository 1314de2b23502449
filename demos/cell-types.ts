import { CellType, createScene, PolyData } from 'cellwright';
import { SPECIMENS } from './models/specimens.ts';
import { addLabel, canvas, slider } from './site/page.ts';

export const scene = createScene({ canvas });

const mounts = SPECIMENS.map(({ name, mesh, color }, i) => {
  const [x, y] = [2.5 * (i % 7), -2.2 * Math.floor(i / 7)];
  const parent = scene.addAssembly({ position: [x, y, 0] });
  scene.add(mesh, { parent, color, edges: true, lineWidth: 1.25, ambient: 0.2 });

  const cells = { types: CellType.Vertex, connectivity: mesh.cellPointIds(0) };
  scene.add(new PolyData({ points: mesh.points, cells }), { parent, pointSize: 3 });

  // A label is an element of the page, which follows a point of the scene.
  const moveLabel = addLabel(name.replace(/\B(?=[A-Z])/g, ' '));
  scene.on('frame', () => moveLabel(scene.view.project([x, y - 0.7, 0])));
  return parent;
});

slider('Turn', [-180, 180], 25, (degrees) => {
  for (const mount of mounts) mount.set({ orientation: [20, degrees, 0] });
});
scene.camera.set({ parallel: true }).fit({ from: 'top', tight: true });
await scene.settled();
scene.camera.pan(0, -0.015).dolly(0.98); // Room for the last row's labels.
scene.start();
