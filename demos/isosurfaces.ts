import { createScene } from 'cellwright';
import { canvas, slider, toggle } from './site/page.ts';

export const scene = createScene({ canvas });

// The 4f orbital of hydrogen with m = 0, in Bohr radii.
const orbital = scene.sampleFunction({
  name: 'amplitude',
  expression: 'z * (2*z^2 - 3*x^2 - 3*y^2) * exp(-mag(coords) / 4) / 172',
  bounds: [-34, 34, -34, 34, -38, 38],
  dimensions: 56,
});
const shells = orbital.contour();
const opened = shells.clip({ normal: 'y' });
scene.add(opened, { colorMap: 'coolwarm', range: [-0.7, 0.7], specular: 0.4 });
scene.camera.set({ position: [45, -150, 40], focalPoint: [0, 0, -2], viewUp: 'z' });
scene.start();

slider('Outer level', [0.1, 0.3, 0.01], 0.14, (level) => {
  const levels = [1, 2, 3, 4.5, 6].map((times) => times * level);
  shells.set({ values: levels.flatMap((value) => [-value, value]) });
});
toggle('Cut open', true, (isOpen) => opened.set({ origin: [0, isOpen ? 0 : -40, 0] }));
