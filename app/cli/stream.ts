import type { DataObject } from '../../src/data/data-object.ts';
import { CellwrightError } from '../../src/errors.ts';
import { write } from '../../src/io/write.ts';
import { inlineExecutor } from '../../src/parallel/executor.ts';
import { joinPieces } from '../../systems/jobs/join-pieces.ts';
import { takesParts } from '../../systems/pipeline/graph.ts';
import type { Scene } from '../scene.ts';
import { type AnyNode, findFilter, type Step } from '../viewer/steps.ts';
import { addSteps } from './compute.ts';
import { printWarning } from './terminal.ts';
import { isParallelFile, writePieces } from './write-pieces.ts';

/** Where a result of some kind is written. */
export type PathFor = (kind: DataObject['kind']) => string;

/** Takes a file through the steps piece by piece, as far as the first that needs its whole input. */
export async function stream(
  scene: Scene,
  input: AnyNode,
  steps: readonly Step[],
  pieces: number,
  pathFor: PathFor,
): Promise<void> {
  const barrier = steps.findIndex(({ filter }) => !takesParts(findFilter(filter)));
  if (barrier === 0) {
    throw new CellwrightError(
      'unsupported',
      `${steps[0].filter} needs its whole input at once; leave out --pieces, or put a step before it that makes the data smaller`,
    );
  }
  const split = barrier < 0 ? steps.length : barrier;
  const { pieceCount } = await input.information();
  if (pieceCount === 1) {
    printWarning('the file is not partitioned, so it is read whole and then divided');
    input.releaseData = false;
  }
  const last = addSteps(input, steps.slice(0, split));
  const pieceAt = (piece: number): Promise<DataObject> => last.update({ piece, pieces });
  const output = barrier < 0 ? pathFor((await last.information()).kind) : '';
  if (isParallelFile(output)) return writePieces(output, pieces, pieceAt);

  if (barrier > 0)
    printWarning(`the pieces are joined before ${steps[barrier].filter}, which needs them all`);
  const parts: DataObject[] = [];
  for (let piece = 0; piece < pieces; piece++) parts.push(await pieceAt(piece));
  const joined = joinPieces(parts.splice(0), { executor: inlineExecutor, warn: printWarning });
  const result = await addSteps(scene.source(joined), steps.slice(split)).update();
  await write(pathFor(result.kind), result, { onWarning: printWarning });
}
