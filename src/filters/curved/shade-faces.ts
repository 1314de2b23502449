import { areaNormal, normalize } from '../../cells/vectors.ts';
import { type MeshInit, PolyData } from '../../data/meshes.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { matchKeys } from '../../parallel/match-keys.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { Gauge, type Subject } from '../../tessellation/gauge.ts';
import { ROW, SEED, STRAIGHT } from '../../tessellation/pieces.ts';
import type { Refined } from '../../tessellation/refine.ts';
import { compactPoints } from '../output/compact-points.ts';
import { gather, gatherAttributes } from '../output/gather.ts';
import type { RefinedMesh } from './sample-refined.ts';

/** The pieces as cells. Their connectivity is written over. */
export type FaceMesh = MeshInit & Pick<RefinedMesh, 'points' | 'cells' | 'pointData'>;

const NORMALS = 'cellwrightTrueNormals';
/** Stands for all the faces that are not curved, which go on sharing their points. */
const NO_FACE = -1;

/**
 * Gives each curved face its own copies of its points, with its true normals there, and makes it one
 * whole cell, so that the edges drawn are its own. Other points get no normal, which is a zero.
 */
export function shadeFaces(
  workspace: Workspace,
  subject: Subject,
  { pieces, values }: Refined,
  mesh: FaceMesh,
): PolyData {
  const { allocate, scratch } = workspace;
  const { offsets, connectivity } = mesh.cells;
  const count = pieces.length / ROW;
  const keys = scratch(Int32Array, 2 * connectivity.length);
  const wholeCellIds = allocate(Int32Array, count);
  const faces = { subject, pieces, offsets, connectivity, keys };
  workspace.run(keyCorners, { ...faces, wholeCellIds }, count);
  const firsts = matchKeys(workspace, keys, 2);
  const isFirst = scratch(Uint8Array, firsts.length);
  for (let corner = 0; corner < firsts.length; corner++) {
    isFirst[corner] = Number(firsts[corner] === corner);
  }
  const { kept, pointMap } = compactPoints(workspace, isFirst);
  const copied = scratch(Int32Array, kept.length);
  const normals = allocate(Float32Array, 3 * kept.length);
  workspace.run(shadeCorners, { ...faces, values, firsts, pointMap, copied, normals }, count);

  const pointData = gatherAttributes(workspace, mesh.pointData, copied);
  if (!pointData.getRole('normals')) {
    pointData.add({ name: NORMALS, values: normals, components: 3 }, 'normals');
  }
  const points = gather(workspace, mesh.points, 3, copied);
  return new PolyData({ ...mesh, points, pointData, wholeCellIds });
}

interface FaceArgs {
  subject: Subject;
  pieces: Int32Array;
  offsets: Int32Array;
  connectivity: Int32Array;
  /** For each corner, its point and its face. */
  keys: Int32Array;
}

const keyCorners = defineKernel(
  'keyFaceCorners',
  (args: FaceArgs & { wholeCellIds: Int32Array }, start, end) => {
    const { pieces, offsets, connectivity, keys, wholeCellIds } = args;
    const { items, bends } = args.subject.seeds;
    for (let piece = start; piece < end; piece++) {
      const seed = pieces[ROW * piece + SEED];
      const isCurved = bends[seed] !== STRAIGHT && offsets[piece + 1] - offsets[piece] === 3;
      wholeCellIds[piece] = items[seed];
      for (let corner = offsets[piece]; corner < offsets[piece + 1]; corner++) {
        keys[2 * corner] = connectivity[corner];
        keys[2 * corner + 1] = isCurved ? items[seed] : NO_FACE;
      }
    }
  },
);

interface ShadeArgs extends FaceArgs {
  values: Float64Array;
  firsts: Int32Array;
  pointMap: Int32Array;
  /** For each new point, the merged one that it is a copy of. */
  copied: Int32Array;
  normals: Float32Array;
}

const shadeCorners = defineKernel('shadeFaceCorners', (args: ShadeArgs, start, end) => {
  const { offsets, connectivity, keys, firsts, pointMap, copied, normals } = args;
  const gauge = new Gauge(args.subject, args.pieces, args.values);
  const normal = new Float64Array(3);
  for (let piece = start; piece < end; piece++) {
    for (let corner = offsets[piece]; corner < offsets[piece + 1]; corner++) {
      const id = pointMap[firsts[corner]];
      connectivity[corner] = id;
      if (firsts[corner] !== corner) continue;
      copied[id] = keys[2 * corner];
      if (keys[2 * corner + 1] === NO_FACE) continue;
      // Unlike the Jacobian, a tiny triangle has a normal at a collapsed corner too.
      gauge.shrink(ROW * piece, corner - offsets[piece]);
      areaNormal(gauge.tiny, 0, 1, 2, normal);
      normalize(normal);
      for (let k = 0; k < 3; k++) normals[3 * id + k] = normal[k];
    }
  }
});
