import { describe, expect, test } from 'vitest';
import { FieldObject, MultiBlock } from '../../app/index.ts';
import { cube, openScene, square } from '../support/scenes.ts';

/** Cubes over x from 0 to 1 and from 3 to 4, and between them a square that has no arrays. */
function assembly() {
  const inner = new MultiBlock({ blocks: [{ name: 'bare', data: square(1.5) }, { name: 'gap' }] });
  return new MultiBlock({
    name: 'assembly',
    blocks: [
      { name: 'left', data: cube() },
      { name: 'inner', data: inner },
      { name: 'right', data: cube({ x: 3 }) },
      new FieldObject({ name: 'log', fieldData: { residual: [1, 0.1] } }),
    ],
  });
}

describe.each([0, 2])('a multi-block tree on %i workers', (workers) => {
  test('is cut by one plane through the middle of the whole, and keeps its shape', async () => {
    const cut = await openScene({ workers })
      .scene.source(assembly())
      .clip({ normal: 'x' })
      .update();
    expect(cut.blocks.map(({ name }) => name)).toEqual(['left', 'inner', 'right', 'log']);
    expect(cut.block('left').cellCount).toBe(0);
    expect(cut.block('inner').block('bare').bounds).toEqual([2, 2.5, 0, 1, 0, 0]);
    expect(cut.block('right').bounds).toEqual([3, 4, 0, 1, 0, 1]);
    expect(cut.block('log').fieldData.names).toEqual(['residual']);
  });

  test('is contoured where it has the array, which some block must have', async () => {
    const { scene } = openScene({ workers });
    const shell = scene.source(assembly()).contour({ array: 'x', values: [0.25, 3.75] });
    const tree = await shell.update();
    expect(tree.datasets.map(({ bounds }) => bounds[0])).toEqual([0.25, 3.75]);
    expect(tree.block('inner').block('bare')).toBeUndefined();
    await expect(shell.set({ array: 'Temp' }).update()).rejects.toThrow(/"Temp".*"x", "wave"/);
  });

  test('is drawn whole, over one range, with the block that lacks the array plain', async () => {
    const { scene, errors } = openScene({ workers });
    const actor = scene.add(assembly(), { colorBy: 'x' });
    await scene.settled();
    expect(scene.frame()).toMatchObject({ actorsVisible: 1, drawCalls: 3, triangles: 48 + 2 + 48 });
    expect([actor.bounds, actor.range, errors]).toEqual([[0, 4, 0, 1, 0, 1], [0, 4], []]);
    const parts = scene.world.components.Coloring.parts[actor.entity];
    expect(parts.map((part) => part?.range)).toEqual([[0, 4], undefined, [0, 4]]);

    scene.camera.set({ position: [3.5, 0.5, 2], focalPoint: [3.5, 0.5, 0], viewUp: 'y' });
    expect(scene.frame()).toMatchObject({ drawCalls: 1, triangles: 48 });
  });

  test('that is empty, and field data, draw nothing; only the field data cannot be filtered', async () => {
    const { scene, errors } = openScene({ workers });
    const table = scene.source(new FieldObject({ name: 'log.vtk' }));
    scene.add(table);
    scene.add(scene.source(new MultiBlock()).contour());
    await scene.settled();
    expect([scene.frame().drawCalls, errors]).toEqual([0, []]);
    await expect(table.slice().update()).rejects.toThrow('log.vtk has only field data');
  });
});
