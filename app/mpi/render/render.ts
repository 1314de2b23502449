import { allocateLocal, STORAGE } from '../../../src/data/array-types.ts';
import { isEmptyBounds } from '../../../src/data/bounds.ts';
import { CellType } from '../../../src/data/cell-type.ts';
import { type DataObject, datasetsOf } from '../../../src/data/data-object.ts';
import { type Dataset, findArray } from '../../../src/data/dataset.ts';
import { PolyData } from '../../../src/data/meshes.ts';
import { pack } from '../../../src/data/pack.ts';
import { CellwrightError } from '../../../src/errors.ts';
import { isCurved } from '../../../src/filters/curved/tessellate.ts';
import { writeFile } from '../../../src/io/platform/node.ts';
import type { ActorOptions } from '../../actor-options.ts';
import type { Flags } from '../../cli/flags.ts';
import { parsePicture } from '../../cli/render.ts';
import { parsePresentation } from '../../viewer/parse-presentation.ts';
import { parseStep } from '../../viewer/parse-step.ts';
import { isScenePath } from '../../viewer/recipe.ts';
import { OUTLINE_LOOK, outlineOf } from '../../viewer/stand-ins.ts';
import type { Rank } from '../pipeline/rank.ts';
import { runStep } from '../pipeline/run-steps.ts';
import type { Share } from '../pipeline/share.ts';
import { spread } from '../pipeline/spread.ts';
import { compositeRanks } from './composite-ranks.ts';
import { drawLayer } from './draw-layer.ts';
import { encodePng } from './encode-png.ts';
import type { LayerRequest } from './layer-page.ts';
import { DRAWN_LEVELS, originOf, type Stage, stageRanks } from './stage-ranks.ts';

/** As in the viewer: the box that stands for a file of which only filters show. */
/** A layer's four samples a pixel must pass through the browser's pipe in one message. */
const MOST_PIXELS = 3840 * 2160;

/** `cellwright render FILE [STEP...] -o OUT.png --mpi`, on one of the ranks. */
export async function renderOnRank(
  rank: Rank,
  [source, ...texts]: string[],
  flags: Flags,
): Promise<void> {
  const { output, picture } = parsePicture(flags);
  const { look = {}, camera, time } = parsePresentation(flags, '--');
  if (isScenePath(source)) {
    const message =
      'A saved scene may be translucent, and is drawn in one process; leave out --mpi';
    throw new CellwrightError('unsupported', message);
  }
  if (picture.size[0] * picture.size[1] > MOST_PIXELS) {
    throw new CellwrightError(
      'too-large',
      'With --mpi, --size is at most as many pixels as 3840x2160',
    );
  }
  const stages = await stageRanks(
    rank,
    { source, root: flags.root, time },
    texts.map(parseStep),
    look,
  );
  const actors: LayerRequest['actors'][number][] = [];
  const show = (data: DataObject, own: ActorOptions, isFramed: boolean): number =>
    actors.push({ data: pack(data), look: own, isFramed });
  let hasCells = false;
  for (const stage of stages) {
    if (!stage.share || isEmptyBounds(stage.summary.bounds)) continue;
    const fixed = withRange(stage);
    const piece = await drawnPiece(rank, stage.share);
    const isFilled = datasetsOf(piece).some(({ cellCount }) => cellCount > 0);
    hasCells ||= isFilled;
    show(cornersOf(stage.summary), { ...fixed, edges: false }, true);
    if (isFilled) show(piece, fixed, false);
  }
  const [{ share, summary }] = stages;
  if (!share && !isEmptyBounds(summary.bounds)) {
    const box = rank.isRoot ? outlineOf(summary.bounds) : cornersOf(summary);
    show(box, { ...OUTLINE_LOOK, colorBy: null }, true);
  }
  if (!rank.holdsForAny(hasCells)) rank.warn('The result has no cells to draw');
  rank.printWarnings();
  const pixels = compositeRanks(rank.world, await drawLayer({ picture, camera, actors }));
  if (pixels) await writeFile(output, [encodePng(pixels)]);
}

/** A stage's look, with the range that a serial run would find. */
function withRange(stage: Stage): ActorOptions {
  const { look, summary } = stage;
  if (!look.colorBy) return look;
  const found = findArray(summary, look.colorBy, look.association);
  const natural = (originOf(stage, found) ?? found).array.range(look.component);
  const range = look.range ?? (Number.isNaN(natural[0]) ? undefined : natural);
  return { ...look, range, association: found.association };
}

/** Only the surface goes to the browser, except of curved cells, which it refines for the view. */
async function drawnPiece(rank: Rank, share: Share): Promise<DataObject> {
  if (rank.holdsForAny(datasetsOf(share.data).some(isCurved))) {
    return spread(rank, share, DRAWN_LEVELS).data;
  }
  return (await runStep(rank, share, { filter: 'surface' }, DRAWN_LEVELS - 1, undefined)).data;
}

/**
 * Two triangles without area, at opposite corners of the whole, with namesakes of its arrays. They
 * draw nothing, and give every rank the camera and the scalar bar of a serial run.
 */
function cornersOf(summary: Dataset): PolyData {
  const [x0, x1, y0, y1, z0, z1] = summary.bounds;
  const corners = new PolyData({
    points: [x0, y0, z0, x1, y1, z1],
    cells: { types: CellType.Triangle, connectivity: [0, 0, 0, 1, 1, 1] },
  });
  for (const side of ['pointData', 'cellData'] as const) {
    for (const array of summary[side]) {
      if (array.type === 'string') continue;
      corners[side].add(array.withValues(allocateLocal(STORAGE[array.type], 2 * array.components)));
    }
  }
  return corners;
}
