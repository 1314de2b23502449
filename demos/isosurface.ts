/** Samples a gyroid on a grid, and contours it at the level that a slider says. */
import { createScene, ImageGrid } from 'cellwright';

const canvas = document.querySelector('canvas') as HTMLCanvasElement;
const slider = document.querySelector('input') as HTMLInputElement;

const grid = new ImageGrid({ dimensions: [40, 40, 40], spacing: [0.25, 0.25, 0.25] });
const gyroid = new Float32Array(grid.pointCount);
const height = new Float32Array(grid.pointCount);
const { sin, cos } = Math;
for (let id = 0; id < grid.pointCount; id++) {
  const [x, y, z] = grid.point(id);
  gyroid[id] = sin(x) * cos(y) + sin(y) * cos(z) + sin(z) * cos(x);
  height[id] = z;
}
grid.pointData.set('gyroid', gyroid);
grid.pointData.set('height', height);

const scene = createScene({ canvas });
const surface = scene.source(grid).contour({ array: 'gyroid', values: [slider.valueAsNumber] });
scene.add(surface, { colorBy: 'height', colorMap: 'plasma' });
scene.start();

slider.oninput = () => surface.set({ values: [slider.valueAsNumber] });
