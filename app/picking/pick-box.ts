import { datasetsOf } from '../../src/data/data-object.ts';
import { CellwrightError } from '../../src/errors.ts';
import { cellsInFrustum } from '../../src/locators/queries/frustum.ts';
import { checkOptions, isNumbers } from '../../src/options.ts';
import { inlineExecutor } from '../../src/parallel/executor.ts';
import type { SceneCore } from '../scene/core.ts';
import { type Target, targetOf, traceCells } from './lineage.ts';
import type { PickBoxOptions, PickedCells, Rectangle } from './pick-types.ts';
import { actorsWithin, planesBehind, pullPlanes, updatePoses, viewsAt } from './sight.ts';

/** Fewer cells take less time than a message to a worker. */
const FEWEST_FOR_A_WORKER = 10_000;

export async function pickBox(
  scene: SceneCore,
  rectangle: Rectangle,
  options: PickBoxOptions,
): Promise<PickedCells[]> {
  if (!isNumbers(rectangle) || rectangle.length !== 4) {
    throw new CellwrightError('bad-option', 'pickBox takes two corners, as [x0, y0, x1, y1]');
  }
  const { whole = false } = checkOptions('pickBox', { whole: { kind: 'boolean' } }, options);
  const { context } = scene;
  const { world, pool } = context;
  updatePoses(scene.schedule);

  const cellsOf = async (target: Target, inWorld: Float64Array): Promise<PickedCells[]> => {
    const data = target.stages[0]?.data;
    const datasets = data ? datasetsOf(data) : [];
    const parameters = { planes: pullPlanes(inWorld, target.matrix), whole };
    const lists = datasets.some(({ cellCount }) => cellCount >= FEWEST_FOR_A_WORKER)
      ? await pool.run<Int32Array[]>({ name: 'cellsInFrustum', inputs: [data], parameters })
      : datasets.map((dataset) => cellsInFrustum(inlineExecutor, dataset, parameters));
    return datasets.flatMap((dataset, i) => {
      const shown = { dataset, cellIds: lists[i] };
      if (lists[i].length === 0 || target.actor.disposed) return [];
      return { actor: target.actor, ...traceCells(target, dataset, lists[i]), shown };
    });
  };
  const [x0, y0, x1, y1] = rectangle;
  const atCorner = viewsAt(world, x0, y0);
  const views = atCorner.length > 0 ? atCorner : viewsAt(world, (x0 + x1) / 2, (y0 + y1) / 2);
  const found = views.flatMap((view) => {
    const planes = planesBehind(view, rectangle);
    return actorsWithin(world, view, planes).map((actor) =>
      cellsOf(targetOf(context, actor), planes),
    );
  });
  return (await Promise.all(found)).flat();
}
