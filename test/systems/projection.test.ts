import { expect, test } from 'vitest';
import { cube } from '../../app/index.ts';
import { openScene } from '../support/scenes.ts';

test('a point is projected into its own view, and not from behind the camera', () => {
  const { scene } = openScene({ size: [400, 200] });
  const view = scene.addView({ viewport: [0.5, 0, 1, 0.5] });
  view.camera.set({ position: [0, 0, 10], focalPoint: [0, 0, 0], viewUp: 'y', viewAngle: 90 });
  // At a depth of 5, the view's 100 pixels span 10 units.
  expect(view.project([2, 1, 5])).toEqual([expect.closeTo(320), expect.closeTo(140)]);
  expect(view.project([0, 0, 11])).toBeUndefined();
  view.camera.set({ parallel: true, parallelScale: 2 });
  expect(view.project([2, 1, 5])).toEqual([expect.closeTo(350), expect.closeTo(125)]);
  expect(() => view.project([1, 2])).toThrow(/point/);
});

test.for([false, true])(
  'a tight fit fills the picture with what comes later (parallel: %s)',
  async (parallel) => {
    const { scene } = openScene({ size: [400, 200] });
    scene.camera.set({ parallel }).fit({ from: 'top', tight: true });
    scene.add(cube({ bounds: [0, 8, 0, 1, 0, 3] }));
    await scene.settled();
    // The near face is 8 by 1, and takes 94% of the width.
    expect(scene.view.project([8, 1, 3])).toEqual([expect.closeTo(388), expect.closeTo(76.5)]);
    scene.camera.fit();
    expect(scene.view.project([8, 1, 3])[0]).toBeLessThan(320);
  },
);
