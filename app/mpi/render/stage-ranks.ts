/** The choices that the viewer makes for a file and its steps, made from what all ranks have. */
import { type Dataset, type FoundArray, findArray, isDataset } from '../../../src/data/dataset.ts';
import { ImageGrid } from '../../../src/data/grids.ts';
import { dimensionsOfExtent } from '../../../src/data/lattice.ts';
import { namesakeIn, summarizeBlocks } from '../../../src/data/summarize-blocks.ts';
import { unionOfExtents } from '../../../src/io/pieces/extents.ts';
import type { FileOptions } from '../../../systems/jobs/read-file.ts';
import type { ActorOptions } from '../../actor-options.ts';
import { chooseColorArray, chooseSteps, followColors } from '../../viewer/first-look.ts';
import { vertices } from '../../viewer/stand-ins.ts';
import { ADDITIONS, type Step } from '../../viewer/steps.ts';
import { measureWhole } from '../pipeline/measure-whole.ts';
import type { Rank } from '../pipeline/rank.ts';
import { readShare } from '../pipeline/read-share.ts';
import { runStep } from '../pipeline/run-steps.ts';
import type { Share } from '../pipeline/share.ts';
import { levelsFor } from '../pipeline/strategy.ts';

/** A file or a step's result. */
export interface Stage {
  /** None once it is known not to show. */
  share: Share | undefined;
  /** Has the bounds and ranges of the whole. */
  readonly summary: Dataset;
  readonly look: ActorOptions;
  readonly parent?: Stage;
}

/** One layer to find the surface, and one to shade it smoothly. */
export const DRAWN_LEVELS = 2;

function levelsToDraw(steps: readonly Step[]): number {
  return steps.reduceRight(
    (levels, step) => (ADDITIONS.includes(step.filter) ? DRAWN_LEVELS : levelsFor([step], levels)),
    DRAWN_LEVELS,
  );
}

/** Collective. The file's stage, and then those of the steps. */
export async function stageRanks(
  rank: Rank,
  file: FileOptions,
  steps: readonly Step[],
  look: ActorOptions,
): Promise<Stage[]> {
  const summarize = ({ data }: Share): Dataset => summarizeBlocks(measureWhole(rank, data));
  let share = await readShare(rank, file, levelsToDraw(steps));
  const { data } = share;
  if (isDataset(data) && !rank.holdsForAny(data.cellCount > 0)) {
    share = { ...share, data: vertices(data) };
  }
  const summary = summarize(share);
  const colored =
    look.colorBy && steps.length === 0
      ? findArray(summary, look.colorBy)
      : chooseColorArray(summary);
  const stages: Stage[] = [{ share, summary, look: look.colorBy ? look : colorBy(look, colored) }];

  const add = async (parent: Stage, input: Share, step: Step, levels: number): Promise<Share> => {
    const output = await runStep(rank, input, step, levels, file.time);
    const made = summarize(output);
    let own = parent.look;
    if (!look.colorBy || steps.length === 0) {
      const found = followColors(parent.summary, made, own);
      const stale =
        found?.array.name === own.colorBy ? {} : { component: undefined, range: undefined };
      own = colorBy({ ...own, ...stale }, found);
    }
    if (!ADDITIONS.includes(step.filter)) parent.share = undefined;
    stages.push({ share: output, summary: made, look: own, parent });
    return output;
  };
  if (steps.length === 0) {
    for (const step of await stepsInside(rank, share, colored))
      await add(stages[0], share, step, 1);
  }
  for (const [index, step] of steps.entries()) {
    share = await add(stages[index], share, step, levelsToDraw(steps.slice(index + 1)));
  }
  return stages;
}

function colorBy(look: ActorOptions, found: FoundArray | undefined): ActorOptions {
  return { ...look, colorBy: found?.array.name ?? null, association: found?.association };
}

/** The array that colours a stage, where it entered the pipeline. Its range there is the default. */
export function originOf({ summary, parent }: Stage, found: FoundArray): FoundArray | undefined {
  const array = namesakeIn(summary[`${found.association}Data`], found.array);
  return (parent && originOf(parent, found)) ?? (array && { ...found, array });
}

/** Asks the viewer about a tiny grid whose outside spans the same values as that of the whole. */
async function stepsInside(
  rank: Rank,
  share: Share,
  colored: FoundArray | undefined,
): Promise<Step[]> {
  const { data } = share;
  if (!colored || !('extent' in data)) return [];
  const extent = rank.world.allReduce(data.extent, (a, b) => unionOfExtents([a, b]));
  if (Math.min(...dimensionsOfExtent(extent)) < 3) return [];
  const skin = await runStep(rank, share, { filter: 'surface' }, 0, undefined);
  const { association, array } = colored;
  const outside = summarizeBlocks(measureWhole(rank, skin.data))[`${association}Data`];
  const [least, most] = outside.require(array.name).range();
  const model = new ImageGrid({ dimensions: [3, 3, 3] });
  const values = new Float64Array(model[`${association}Count`]);
  const standIn = model[`${association}Data`].set(array.name, values.fill(least).fill(most, 1));
  standIn.knownRanges.set(0, array.range());
  return chooseSteps(model, { association, array: standIn });
}
