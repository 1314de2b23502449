import { expect, test } from 'vitest';
import { Adaptor, CellType, createScene } from '../../app/index.ts';

test('a node of an adaptor is cut without asking the solver again, and follows its steps', async () => {
  const arch = {
    height: 1,
    modifiedTick: 0,
    cellCount: 1,
    pointCount: 2,
    cellType: () => CellType.Line,
    cellPointIds: () => [0, 1],
    point: (id) => [id, 0, 0],
    position: (_, [r], out) => out.set([r, arch.height * Math.sin(Math.PI * r), 0]),
  };
  const scene = createScene({ workers: 0 });
  const source = scene.source(new Adaptor(arch));
  const cut = source.slice({ origin: [0.5, 0, 0] });
  expect((await cut.update()).point(0)[1]).toBeCloseTo(1, 9);
  cut.set({ origin: [1 / 6, 0, 0] });
  expect((await cut.update()).point(0)[1]).toBeCloseTo(0.5, 2);
  expect(source.runCount).toBe(1);

  Object.assign(arch, { height: 4, modifiedTick: 1 });
  source.markModified();
  expect((await cut.update()).point(0)[1]).toBeCloseTo(2, 1);
  scene.dispose();
});
