import { describe, expect, test } from 'vitest';
import { triangulatePolygon } from '../../../src/cells/triangulate-polygon.ts';
import { boundsOfPoints, isEmptyBounds } from '../../../src/data/bounds.ts';
import { CellType } from '../../../src/data/cell-type.ts';
import { toCells } from '../../../src/data/cells.ts';
import { ImageGrid } from '../../../src/data/grids.ts';
import { PolyData } from '../../../src/data/meshes.ts';
import { buildDrawMesh, checkDrawable } from '../../../src/gpu/draw-mesh.ts';
import { DrawPlan } from '../../../src/gpu/draw-plan.ts';
import { BLOCK_SIZE } from '../../../src/gpu/primitives.ts';

const { Line, Polygon, PolyLine, PolyVertex, Quad, Triangle, TriangleStrip, Vertex } = CellType;

/** Each cell is its type and then its point ids. */
function skinOf(cells) {
  const offsets = [0];
  for (const cell of cells) offsets.push(offsets.at(-1) + cell.length - 1);
  const connectivity = cells.flatMap((cell) => cell.slice(1));
  return {
    cells: toCells({ types: cells.map(([type]) => type), offsets, connectivity }),
    sourceCellIds: Int32Array.from(cells.keys()),
  };
}

function meshOf(points, cells, wholeCellIds?) {
  const skin = skinOf(cells);
  return buildDrawMesh(
    new PolyData({ points, cells: skin.cells, wholeCellIds }),
    skin,
    triangulatePolygon,
  );
}

/** The edges that the shader would draw, as pairs of point ids. */
function drawnEdges({ triangles: { pointIds, shading } }) {
  const edges = new Set();
  for (let corner = 0; corner < pointIds.length; corner++) {
    const k = corner % 3;
    const ends = [1, 2].map((step) => corner - k + ((k + step) % 3));
    if (ends.some((end) => (shading[4 * end + 3] >> k) & 1)) continue;
    edges.add(
      ends
        .map((end) => pointIds[end])
        .sort()
        .join(''),
    );
  }
  return [...edges].sort().join(' ');
}

/** The angles from the z axis, in whole degrees and to either side, of the normals at a point. */
function tiltsAt({ triangles: { pointIds, shading } }, point) {
  const tilts = [...pointIds.keys()]
    .filter((corner) => pointIds[corner] === point)
    .map((corner) => Math.atan(Math.abs(shading[4 * corner] / shading[4 * corner + 2])));
  return [...new Set(tilts.map((tilt) => Math.round((tilt * 180) / Math.PI)))].sort();
}

/** Two unit squares that meet along the edge 1-2, where the second turns up by an angle. */
function hinge(degrees, { reversed = false, wholeCellIds = undefined } = {}) {
  const [x, z] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
  const points = [-1, 0, 0, 0, 0, 0, 0, 1, 0, -1, 1, 0, x, 0, z, x, 1, z];
  const second = reversed ? [Quad, 2, 5, 4, 1] : [Quad, 1, 4, 5, 2];
  return meshOf(points, [[Quad, 0, 1, 2, 3], second], wholeCellIds);
}

const SQUARE = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];

describe.each([false, true])('with one winding reversed: %s', (reversed) => {
  test('normals are shared below 30 degrees, and split above', () => {
    expect(tiltsAt(hinge(28, { reversed }), 1)).toEqual([14]);
    expect(tiltsAt(hinge(32, { reversed }), 1)).toEqual([0, 32]);
  });

  test('a knife edge stays sharp', () => {
    expect(tiltsAt(hinge(170, { reversed }), 2)).toEqual([0, 10]);
  });

  test('only a smooth seam within one whole cell is hidden', () => {
    const edges = (degrees, ...ids) =>
      drawnEdges(hinge(degrees, { reversed, wholeCellIds: Int32Array.from(ids) }));
    expect(edges(0, 7, 7)).toBe('01 03 14 23 25 45');
    expect(edges(0, 7, 8)).toBe('01 03 12 14 23 25 45');
    expect(edges(90, 7, 7)).toBe('01 03 12 14 23 25 45');
  });
});

test('a concave polygon shows its outline and no diagonal', () => {
  const points = [0, 0, 0, 4, 0, 0, 4, 4, 0, 3, 1, 0, 0, 4, 0];
  expect(drawnEdges(meshOf(points, [[Polygon, 0, 1, 2, 3, 4]]))).toBe('01 04 12 23 34');
});

test('a side with a hanging node is drawn by the triangle that has area', () => {
  const points = [0, 0, 0, 1, 0, 0, 2, 0, 0, 1, 1, 0];
  expect(drawnEdges(meshOf(points, [[Quad, 0, 1, 2, 3]]))).toBe('01 02 03 12 23');
});

test('cells of every type, in any order, become primitives that know their cell', () => {
  const { triangles, lines, points, blockCount } = meshOf(SQUARE, [
    [PolyLine, 0, 1, 2],
    [TriangleStrip, 0, 1, 3, 2],
    [Vertex, 3],
    [Quad, 0, 1, 2, 3],
    [PolyVertex, 1, 2],
    [Line, 3, 0],
    [Polygon, 0, 1],
    [PolyLine, 2],
  ]);
  const listed = ({ cellIds, pointIds, cornersEach: n }) =>
    [...cellIds]
      .map(
        (cell, i) =>
          `${cell}:${pointIds
            .slice(n * i, n * i + n)
            .sort()
            .join('')}`,
      )
      .sort();
  expect(listed(triangles)).toEqual(['1:013', '1:123', '3:012', '3:023']);
  expect(listed(lines)).toEqual(['0:01', '0:12', '5:03']);
  expect(listed(points)).toEqual(['2:3', '4:1', '4:2']);
  expect(blockCount).toBe(3);
});

test('primitives with a non-finite corner are left out, also from the bounds', () => {
  const mesh = meshOf(
    [...SQUARE, NaN, 0, 0, 9, Infinity, 0],
    [
      [Triangle, 0, 1, 2],
      [Quad, 0, 1, 4, 3],
      [PolyLine, 0, 1, 5, 2, 3],
      [Vertex, 4],
    ],
  );
  expect([mesh.triangles, mesh.lines, mesh.points].map((kind) => kind.cellIds.length)).toEqual([
    1, 2, 0,
  ]);
  expect(mesh.bounds).toEqual([0, 1, 0, 1, 0, 0]);
});

test('an empty skin has no blocks', () => {
  const mesh = meshOf(SQUARE, []);
  expect(mesh.blockCount).toBe(0);
  expect(isEmptyBounds(mesh.bounds)).toBe(true);
});

describe('a large, shuffled sheet far from the origin', () => {
  const n = 256;
  const image = new ImageGrid({ dimensions: [n + 1, n + 1, 1], origin: [4e9, 0, 0] });
  Object.defineProperty(image, 'points', { get: () => expect.unreachable('listed its points') });
  const quads = Array.from({ length: n * n }, (_, i) => {
    const [a, b, d, c] = image.cellPointIds((i * 40503) % (n * n));
    return [Quad, a, b, c, d];
  });
  const mesh = structuredClone(buildDrawMesh(image, skinOf(quads), triangulatePolygon));
  const { pointIds, positions } = mesh.triangles;
  const exact = Float64Array.from([...pointIds].flatMap((id) => image.point(id)));

  test('positions lose nothing to Float32', () => {
    expect(exact.every((value, i) => value === positions[i] + mesh.center[i % 3])).toBe(true);
  });

  test('blocks are compact, and their bounds are those of their corners', () => {
    expect(mesh.blockCount).toBe(8);
    for (let block = 0; block < 8; block++) {
      const box = boundsOfPoints(
        exact.subarray(9 * BLOCK_SIZE * block, 9 * BLOCK_SIZE * (block + 1)),
      );
      expect([...mesh.blockBounds.subarray(6 * block, 6 * block + 6)]).toEqual(box);
      expect((box[1] - box[0]) * (box[3] - box[2])).toBeLessThan(0.55 * n * n);
    }
  });

  test('adjacent visible blocks are counted as one call', () => {
    const visibleBlocks = Uint8Array.of(1, 1, 0, 1, 0, 0, 1, 1);
    const { drawCalls, triangles } = new DrawPlan().update({
      views: [{ bit: 1 }],
      models: [{ views: 1, style: {}, parts: [{ mesh }], actorCount: 1 }],
      actors: {
        ids: [0],
        sight: [1],
        leastSight: 1,
        model: [0],
        blocks: [visibleBlocks],
        ticks: { sighted: 0, styled: 0 },
      },
    });
    expect([drawCalls, triangles]).toEqual([3, 5 * BLOCK_SIZE]);
  });
});

test('a mesh whose positions would not fit one buffer is refused by its size', () => {
  expect(() => checkDrawable(3 * 29_000_000, 3, 'triangles')).not.toThrow();
  expect(() => checkDrawable(3 * 30_000_000, 3, 'triangles')).toThrow('30000000 triangles');
});
