import { centerOfBounds, EMPTY_BOUNDS, unionOfBounds, type Vec3 } from '../data/bounds.ts';
import { tableKey } from './color-maps.ts';
import type { DrawMesh } from './draw-mesh.ts';
import type { Coloring, Model, Style } from './frame.ts';
import { PRIMITIVE_KINDS, type PrimitiveKind } from './primitives.ts';

/** A batch holds a copy of a mesh for each actor, so it takes only small meshes that few share. */
const MOST_BATCHED_CORNERS = 12288;
const MOST_BATCHED_COPIES = 8;
/** Fewer pieces than this cost less as calls of their own. */
const SMALLEST_BATCH = 8;

/** A part of a model. */
export interface Piece {
  readonly model: number;
  readonly actorCount: number;
  readonly mesh: DrawMesh;
  readonly coloring: Coloring | undefined;
  /** Where its blocks start among the model's. */
  readonly firstBlock: number;
  /** From the model's centre to the mesh's. */
  readonly offset: Vec3;
}

/** What one call can draw: a piece for all its actors, or a batch of small pieces. */
export interface Group {
  readonly views: number;
  readonly style: Style;
  /** Names the colour table, if values are mapped. */
  readonly tableKey: string | undefined;
  /** Names a batch from one list of models to the next. */
  readonly batchKey: string | undefined;
  readonly pieces: readonly Piece[];
  /** The kinds of primitive that the pieces have. */
  readonly kinds: readonly PrimitiveKind[];
}

export interface Grouping {
  readonly groups: readonly Group[];
  /** Three numbers for each model. */
  readonly centers: Float64Array;
  readonly blockCounts: Int32Array;
}

/** Decides which parts are drawn together. It does not depend on what is in sight. */
export function groupPieces(models: readonly Model[]): Grouping {
  const centers = new Float64Array(3 * models.length);
  const blockCounts = new Int32Array(models.length);
  const gathered = new Map<string | Piece, Piece[]>();
  for (const [model, { views, style, parts, actorCount }] of models.entries()) {
    const bounds = parts.map(({ mesh }) => mesh.bounds).reduce(unionOfBounds, EMPTY_BOUNDS);
    const [x, y, z] = centerOfBounds(bounds);
    centers.set([x, y, z], 3 * model);
    for (const { mesh, coloring } of parts) {
      const offset: Vec3 = [mesh.center[0] - x, mesh.center[1] - y, mesh.center[2] - z];
      const piece = { model, actorCount, mesh, coloring, firstBlock: blockCounts[model], offset };
      blockCounts[model] += mesh.blockCount;
      const key =
        isSmall(piece) && !style.texture ? `${views} ${style.id} ${keyOf(coloring)}` : piece;
      if (!gathered.get(key)?.push(piece)) gathered.set(key, [piece]);
    }
  }
  const toGroup = (pieces: Piece[], batchKey?: string): Group => {
    const { views, style } = models[pieces[0].model];
    const kinds = PRIMITIVE_KINDS.filter((kind) =>
      pieces.some(({ mesh }) => mesh[kind].cellIds.length > 0),
    );
    return { views, style, tableKey: keyOf(pieces[0].coloring), batchKey, pieces, kinds };
  };
  const groups = [...gathered].flatMap(([key, pieces]) =>
    pieces.length < SMALLEST_BATCH
      ? pieces.map((piece) => toGroup([piece]))
      : toGroup(pieces, key as string),
  );
  return { groups, centers, blockCounts };
}

function keyOf(coloring: Coloring | undefined): string | undefined {
  return coloring && (coloring.rgb ? 'rgb' : tableKey(coloring));
}

/** Whether it may go into a batch. */
export function isSmall({ mesh, actorCount }: Pick<Piece, 'mesh' | 'actorCount'>): boolean {
  const { triangles, lines, points, glyphs } = mesh;
  const corners = triangles.pointIds.length + lines.pointIds.length + points.pointIds.length;
  return (
    !glyphs && actorCount <= MOST_BATCHED_COPIES && actorCount * corners <= MOST_BATCHED_CORNERS
  );
}
