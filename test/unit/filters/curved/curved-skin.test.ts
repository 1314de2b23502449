import fc from 'fast-check';
import { mat4, vec3 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import { CellType } from '../../../../src/data/cell-type.ts';
import { MultiBlock } from '../../../../src/data/data-object.ts';
import { layOut, refineParts, seedSkin } from '../../../../src/filters/curved/curved-skin.ts';
import { append } from '../../../../src/filters/extract/append.ts';
import { mergePoints } from '../../../../src/filters/extract/merge-points.ts';
import { inlineExecutor } from '../../../../src/parallel/executor.ts';
import {
  countHidden,
  fitBudget,
  mendPlan,
  planBlocks,
  planServes,
} from '../../../../src/tessellation/plan-blocks.ts';
import { bentMesh, gmshSphere } from '../../../geometry/bent-mesh.ts';
import { CURVED_SAMPLES, curvedMesh } from '../../../geometry/curved-cells.ts';
import { allPolygons, area, openEdges } from '../../../geometry/measure.ts';
import { meshOf, mixedMesh } from '../../../geometry/mixed-mesh.ts';

const sphere = await gmshSphere();
const SIZE = [400, 400] as const;

function viewFrom(eye, target = [0, 0, 0], angle = 0.6) {
  const lens = mat4.perspective([], angle, 1, 0.01, 100);
  return { matrix: mat4.multiply([], lens, mat4.lookAt([], eye, target, [0, 1, 0])), size: SIZE };
}

function refined(skin, plan, { part = 0, budget = 1e6, slack = 1 } = {}) {
  return refineParts(inlineExecutor, [skin], { parts: [part], plan, slack, budget })?.datasets[0];
}

function drawn(mesh, view, { pixels = 1, array = undefined, budget = 1e6 } = {}) {
  const skin = seedSkin(inlineExecutor, mesh, array && [array]);
  const plan = fitBudget(skin.blocks, planBlocks(skin.blocks, [view], pixels), budget);
  return refined(skin, plan, { budget });
}

/** The box from 0 to 2, whose top is the true parabolic surface z = 2 + height(x, y). */
const height = (x, y) => 0.3 * x * (2 - x) - 0.2 * y * (2 - y);
const hill = bentMesh(mixedMesh(1, { n: 2 }), ([x, y, z]) => [x, y, z + height(x, y)]);
const square = CURVED_SAMPLES.find(({ type }) => type === CellType.BiquadraticQuad);
const tiles = [0, 1, 2, 3].map((i) => ([r, s]) => {
  const [x, y] = [r + (i & 1), s + (i >> 1)];
  return [x, y, height(x, y)];
});
const sheet = curvedMesh(square, tiles);

/** Cubic triangles in squares, whose middle nodes rise, so that pieces bulge between flat edges. */
function roughSheet(n) {
  const side = 3 * n + 1;
  const points = Array.from({ length: side * side }, (_, id) => {
    const [i, j] = [id % side, Math.floor(id / side)];
    const isInner = i % 3 > 0 && j % 3 > 0 && (i + j) % 3 !== 0;
    return [i / 3, j / 3, (isInner ? 0.3 : 0.04) * Math.sin(id * id)];
  });
  const nodes = '00 30 03 10 20 21 12 02 01 11'.split(' ').map(([i, j]) => +i + side * +j);
  const cells = Array.from({ length: n * n }, (_, at) => 3 * ((at % n) + side * Math.floor(at / n)))
    .flatMap((low) => [nodes.map((k) => low + k), nodes.map((k) => low + 3 + 3 * side - k)])
    .map((ids) => [CellType.LagrangeTriangle, ids]);
  return { rough: meshOf(points, cells), rimLength: 4 * n };
}

describe('the skin of a curved mesh', () => {
  it('has no crack between blocks of very different tolerances', () => {
    for (const mesh of [sphere, hill]) {
      const skin = seedSkin(inlineExecutor, mesh);
      const plan = skin.blocks.errors.map((_, block) => 0.2 / 4 ** (block % 5));
      const surface = refined(skin, plan);
      expect(surface.cellCount).toBeGreaterThan(4 * skin.regions[0].owned.length);
      expect(openEdges(mergePoints(surface, { tolerance: 0 }))).toEqual([]);
    }
  });

  it('is within the error in pixels wherever it is in view', () => {
    for (const view of [
      viewFrom([1, -3, 2], [1, 1, 0]),
      viewFrom([0.3, 0, 0.4], [0.5, 0.5, 0.1]),
    ]) {
      const surface = drawn(sheet, view);
      const errors = allPolygons(surface).flatMap((ids) => {
        const [x, y, z] = [0, 1, 2].map((k) =>
          ids.reduce((s, id) => s + surface.point(id)[k] / 3, 0),
        );
        const [a, b] = [z, height(x, y)].map((at) =>
          vec3.transformMat4([], [x, y, at], view.matrix),
        );
        return a.every((part) => Math.abs(part) < 1)
          ? [200 * Math.hypot(a[0] - b[0], a[1] - b[1])]
          : [];
      });
      expect(errors.length).toBeGreaterThan(20);
      expect(Math.max(...errors)).toBeLessThan(1);
    }
  });

  it('has the true normals, and one whole cell for each face', () => {
    const surface = drawn(sheet, viewFrom([1, 1, 5], [1, 1, 0]));
    const normals = surface.pointData.getRole('normals').values;
    for (let id = 0; id < surface.pointCount; id++) {
      const [x, y] = surface.point(id);
      const truth = vec3.normalize([], [0.6 * (x - 1), -0.4 * (y - 1), 1]);
      expect(vec3.distance(truth, normals.subarray(3 * id))).toBeLessThan(1e-4);
    }
    expect(new Set(surface.wholeCellIds).size).toBe(4);
    for (const ends of openEdges(surface)) {
      const [a, b] = ends.map((id) => surface.point(id));
      expect([0, 1].some((k) => a[k] === b[k] && Number.isInteger(a[k]))).toBe(true);
    }
  });

  it('fits together from regions that were made apart, under plans that differ elsewhere', () => {
    const { rough, rimLength } = roughSheet(36);
    const skin = seedSkin(inlineExecutor, rough);
    const { parts, blocks } = layOut([skin]);
    expect(parts).toHaveLength(16);
    const length = blocks.errors.length;
    const tolerances = fc.array(fc.constantFrom(0.03, 0.1, 0.2, Infinity), {
      minLength: length,
      maxLength: length,
    });
    const check = (plan) => {
      const made = parts.map(({ blocks: read }, part) => {
        const own = Float64Array.from(plan, (value, block) =>
          read.includes(block) ? value : 1e-3,
        );
        return refined(skin, own, { part });
      });
      const whole = mergePoints(append(new MultiBlock(made)), { tolerance: 0 });
      expect(whole.cellCount).toBeGreaterThan(4 * rough.cellCount);
      const open = openEdges(whole).map((ends) => ends.map((id) => whole.point(id).slice(0, 2)));
      const total = open.reduce((sum, [a, b]) => sum + Math.hypot(a[0] - b[0], a[1] - b[1]), 0);
      expect(total).toBeCloseTo(rimLength, 6);
    };
    fc.assert(fc.property(tolerances, check), { seed: 7, numRuns: 2, endOnFailure: true });
  });

  it('follows a field over flat cells, within the budget too', () => {
    const flat = curvedMesh(square, undefined, { f: ([x, y]) => x * x * y });
    const view = viewFrom([0.5, 0.5, 2], [0.5, 0.5, 0]);
    expect(drawn(flat, view).cellCount).toBe(2);
    const surface = drawn(flat, view, { array: 'f' });
    const { values } = surface.pointData.get('f');
    for (const [a, b] of allPolygons(surface)) {
      const [x, y] = vec3.lerp([], surface.point(a), surface.point(b), 0.5);
      expect(Math.abs((values[a] + values[b]) / 2 - x * x * y)).toBeLessThan(1.001 / 256);
    }
    expect(area(surface)).toBeCloseTo(1, 12);
    expect(drawn(flat, view, { array: 'f', budget: 30 })).toBeUndefined();
  });
});

describe('a plan for blocks', () => {
  const { blocks } = seedSkin(inlineExecutor, sphere);
  const planFor = (...view) => fitBudget(blocks, planBlocks(blocks, [viewFrom(...view)], 0.5), 1e6);

  it('serves through an orbit, but not a zoom in or far out', () => {
    const held = planFor([0, 0, 5]);
    expect(planServes(blocks, held, planFor([4, 3, 0]))).toBe(true);
    expect(planServes(blocks, held, planFor([0, 0, 2]))).toBe(false);
    expect(planServes(blocks, planFor([0, 0, 1.1]), planFor([0, 0, 50]))).toBe(false);
  });

  it('spends a tight budget on what is in view, and counts nothing else', () => {
    const seen = planBlocks(blocks, [viewFrom([0, 0, 1.3], [0, 0, 0], 0.1)], 0.01);
    const hidden = countHidden(blocks, seen);
    expect(hidden).toBeGreaterThan(0);
    const plan = fitBudget(blocks, seen, 2000 + hidden);
    expect(plan.map(Number.isFinite)).toEqual(seen.map(Number.isFinite));
    const { cellCount } = refined(seedSkin(inlineExecutor, sphere), plan);
    expect(cellCount).toBeGreaterThan(1000);
  });

  it('is mended only in the blocks that are too coarse or too fine', () => {
    const held = blocks.errors.map(() => 1e-4);
    const wanted = held.map((value, block) => value * ([0.4, 0.6, 1.9, 2.1][block] ?? 1));
    const changed = mendPlan(blocks, held, wanted).map((value, block) => +(value !== held[block]));
    expect([...changed.keys()].filter((block) => changed[block])).toEqual([0, 3]);
  });

  it('leaves what is out of view or behind the eye coarse', () => {
    for (const plan of [planFor([0, 0, 3], [9, 0, 3]), planFor([0, 0, 3], [0, 0, 9])]) {
      expect(new Set(plan)).toEqual(new Set([blocks.coarsest]));
    }
  });
});
