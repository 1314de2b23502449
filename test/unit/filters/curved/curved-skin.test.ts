import { mat4, vec3 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import { CellType } from '../../../../src/data/cell-type.ts';
import { refineSkin, seedSkin } from '../../../../src/filters/curved/curved-skin.ts';
import { mergePoints } from '../../../../src/filters/extract/merge-points.ts';
import { inlineExecutor } from '../../../../src/parallel/executor.ts';
import { fitBudget, planBlocks, planServes } from '../../../../src/tessellation/plan-blocks.ts';
import { bentMesh, gmshSphere } from '../../../geometry/bent-mesh.ts';
import { CURVED_SAMPLES, curvedMesh } from '../../../geometry/curved-cells.ts';
import { allPolygons, area, openEdges } from '../../../geometry/measure.ts';
import { mixedMesh } from '../../../geometry/mixed-mesh.ts';

const sphere = await gmshSphere();
const SIZE = [400, 400] as const;

function viewFrom(eye, target = [0, 0, 0], angle = 0.6) {
  const lens = mat4.perspective([], angle, 1, 0.01, 100);
  return { matrix: mat4.multiply([], lens, mat4.lookAt([], eye, target, [0, 1, 0])), size: SIZE };
}

function drawn(mesh, view, { pixels = 1, budget = 1e6, array = undefined } = {}) {
  const skin = seedSkin(inlineExecutor, mesh, array && [array]);
  const plan = planBlocks(skin.blocks, [view], pixels);
  fitBudget(skin.blocks, plan, budget);
  return refineSkin(inlineExecutor, mesh, skin, { plan, budget });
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

describe('the skin of a curved mesh', () => {
  it('has no crack between blocks of very different tolerances', () => {
    for (const mesh of [sphere, hill]) {
      const skin = seedSkin(inlineExecutor, mesh);
      const plan = skin.blocks.errors.map((_, block) => 0.2 / 4 ** (block % 5));
      const surface = refineSkin(inlineExecutor, mesh, skin, { plan, budget: 1e6 });
      expect(surface.cellCount).toBeGreaterThan(4 * skin.seedBlocks.length);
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

  it('keeps to a budget, and uses a good part of it', () => {
    for (const budget of [500, 5000]) {
      const surface = drawn(sphere, viewFrom([0, 0, 4]), { pixels: 0.001, budget });
      expect(surface.cellCount).toBeLessThanOrEqual(budget);
      expect(surface.cellCount).toBeGreaterThan(budget / 4);
    }
    const seedsAlone = drawn(sphere, viewFrom([0, 0, 4]), { budget: 1 });
    expect(seedsAlone.cellCount).toBe(seedSkin(inlineExecutor, sphere).seedBlocks.length);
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
    expect(drawn(flat, view, { array: 'f', budget: 30 }).cellCount).toBeLessThanOrEqual(30);
  });
});

describe('a plan for blocks', () => {
  const { blocks } = seedSkin(inlineExecutor, sphere);
  const planFor = (...view) => planBlocks(blocks, [viewFrom(...view)], 0.5);

  it('serves through an orbit, but not a zoom in or far out', () => {
    const held = planFor([0, 0, 5]);
    expect(planServes(blocks, held, planFor([4, 3, 0]))).toBe(true);
    expect(planServes(blocks, held, planFor([0, 0, 2]))).toBe(false);
    expect(planServes(blocks, planFor([0, 0, 1.1]), planFor([0, 0, 50]))).toBe(false);
  });

  it('leaves what is out of view or behind the eye coarse', () => {
    for (const plan of [planFor([0, 0, 3], [9, 0, 3]), planFor([0, 0, 3], [0, 0, 9])]) {
      expect(new Set(plan)).toEqual(new Set([blocks.coarsest]));
    }
  });
});
