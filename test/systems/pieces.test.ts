import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { defineFilter, defineSource, ImageGrid, MultiBlock, write } from '../../app/index.ts';
import { area, cellIds, volume } from '../geometry/measure.ts';
import { mixedMesh } from '../geometry/mixed-mesh.ts';
import { cube, openScene } from '../support/scenes.ts';

const sum = (values) => values.reduce((a, b) => a + b, 0);
const ghosts = (data) => data.get('vtkGhostType')?.values ?? [];
const tetrahedra = () => cube({ n: 6, splits: ['tetrahedra'] });

async function piecesOf(node, pieces, options = {}) {
  const all = [];
  for (let piece = 0; piece < pieces; piece++) {
    all.push(await node.update({ piece, pieces, ...options }));
  }
  return all;
}

function image(extent = [0, 8, -2, 4, 1, 6]) {
  const grid = new ImageGrid({ extent });
  const at = (id) => grid.point(id).reduce((all, x, a) => all + Math.sin(x * (a + 1)), 0);
  grid.pointData.set(
    'wave',
    new Float64Array(grid.pointCount).map((_, id) => at(id)),
  );
  return grid;
}

let folder: string;
beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'cellwright-'));
  // Slabs that are thinner than two layers of ghosts.
  await write(join(folder, 'cube.pvtu'), tetrahedra(), { pieces: 7 });
  const halves = [
    [0, 3, -2, 4, 1, 6],
    [3, 8, -2, 4, 1, 6],
  ];
  for (const [i, extent] of halves.entries()) await write(join(folder, `${i}.vti`), image(extent));
  const listed = halves.map((e, i) => `<Piece Extent="${e.join(' ')}" Source="${i}.vti"/>`);
  writeFileSync(
    join(folder, 'grid.pvti'),
    `<VTKFile type="PImageData"><PImageData WholeExtent="0 8 -2 4 1 6" Origin="0 0 0" Spacing="1 1 1">${listed.join('')}</PImageData></VTKFile>`,
  );
  return () => rmSync(folder, { recursive: true });
});

const INPUTS = {
  'a mesh in memory': [tetrahedra, (scene) => scene.source(tetrahedra())],
  'a partitioned mesh': [tetrahedra, (scene) => scene.load(join(folder, 'cube.pvtu'))],
  'a grid in memory': [image, (scene) => scene.source(image())],
  'a partitioned grid': [image, (scene) => scene.load(join(folder, 'grid.pvti'))],
};

describe.each(Object.keys(INPUTS))('the pieces of %s', (name) => {
  const [make, open] = INPUTS[name];

  test.each([
    [3, 0],
    [9, 0],
    [2, 2],
  ])('have the volume and area of the whole, %i of them on %i workers', async (count, workers) => {
    const { scene } = openScene({ workers });
    const [input, whole] = [open(scene), scene.source(make())];
    // The plane and the value are defaults, which must come from the whole.
    for (const [build, measure] of [
      [(node) => node.clip({ normal: [1, 2, 3] }), volume],
      [(node) => node.surface(), area],
      [(node) => node.clip({ normal: [1, 2, 3] }).surface(), area],
      [(node) => node.contour({ array: 'wave' }), area],
    ]) {
      const pieces = await piecesOf(build(input), count);
      expect(sum(pieces.map(measure))).toBeCloseTo(measure(await build(whole).update()), 6);
      expect(pieces.flatMap(({ cellData }) => cellData.names)).not.toContain('vtkGhostType');
    }
  });

  test('have the gradients of the whole', async () => {
    const { scene } = openScene();
    const byPosition = (data) => {
      const { values } = data.pointData.get('gradient');
      const ids = Array.from({ length: data.pointCount }, (_, id) => id);
      return ids.map((id) => [String(data.point(id)), values.slice(3 * id, 3 * id + 3)]);
    };
    const whole = await scene.source(make()).gradient({ array: 'wave' }).update();
    const expected = new Map(byPosition(whole));
    const found = (await piecesOf(open(scene).gradient({ array: 'wave' }), 4)).flatMap(byPosition);
    expect(new Set(found.map(([at]) => at)).size).toBe(whole.pointCount);
    const gaps = found.flatMap(([at, g]) =>
      [...g].map((x, a) => Math.abs(x - expected.get(at)[a])),
    );
    expect(Math.max(...gaps)).toBeLessThan(1e-5);
  });

  test('have exactly the ghost layers that were asked for, and own each point once', async () => {
    const whole = make();
    const cornersOf = (data, cell) => data.cellPointIds(cell).map((id) => String(data.point(id)));
    const pieces = await piecesOf(open(openScene().scene), 7, { ghostLevels: 2 });
    for (const piece of pieces) {
      let cells = cellIds(piece)
        .filter((cell) => ghosts(piece.cellData)[cell] === 0)
        .map((cell) => cornersOf(piece, cell));
      for (let level = 0; level < 2; level++) {
        const reached = new Set(cells.flat());
        cells = cellIds(whole)
          .map((cell) => cornersOf(whole, cell))
          .filter((corners) => corners.some((corner) => reached.has(corner)));
      }
      expect(piece.cellCount).toBe(cells.length);
    }
    const owned = (key) => sum(pieces.map((piece) => ghosts(piece[key]).filter((g) => !g).length));
    expect([owned('cellData'), owned('pointData')]).toEqual([whole.cellCount, whole.pointCount]);
  });
});

test('pieces are compact and equal, also of mixed cells and of trees', async () => {
  const { scene } = openScene();
  for (const { bounds, cellCount } of await piecesOf(scene.source(cube({ n: 4 })), 8)) {
    expect([cellCount, ...[0, 2, 4].map((i) => bounds[i + 1] - bounds[i])]).toEqual([
      8, 0.5, 0.5, 0.5,
    ]);
  }
  const mesh = mixedMesh(7);
  const trees = await piecesOf(scene.source(new MultiBlock({ blocks: [mesh, cube()] })), 5);
  const volumes = trees.flatMap(({ datasets }) => datasets.map(volume));
  expect(sum(volumes)).toBeCloseTo(volume(mesh) + 1, 9);
});

test('a piece reads once for all its branches, and a change further down does not read again', async () => {
  const file = openScene().scene.load(join(folder, 'cube.pvtu'));
  const cut = file.clip({ origin: [0.5, 0, 0], normal: 'x' });
  const both = cut.append({ inputs: [file.surface()] });
  const first = await both.update({ piece: 1, pieces: 7 });
  expect(await both.update({ piece: 1, pieces: 7 })).toBe(first);
  await cut.set({ origin: [0.25, 0, 0] }).information();
  expect((await both.update({ piece: 1, pieces: 7 })).cellCount).toBeGreaterThan(first.cellCount);
  expect([file.runCount, cut.runCount, file.output]).toEqual([1, 2, undefined]);
});

test('a filter that needs its whole input gets it, once', async () => {
  const seen = [];
  const run = (input) => {
    seen.push(input.cellCount);
    return input;
  };
  const node = openScene()
    .scene.source(cube())
    .pipe(defineFilter({ name: 'all', needsWhole: true, run }));
  expect((await piecesOf(node, 4)).map(({ cellCount }) => cellCount)).toEqual([2, 2, 2, 2]);
  expect(seen).toEqual([8]);
});

describe('a source of grids', () => {
  function openWaves() {
    const made = [];
    const waves = defineSource({
      name: 'waves',
      wholeExtent: () => [0, 99, 0, 99, 0, 99],
      run(_, { extent }) {
        const grid = image(extent);
        // One point is what the information pass asks for.
        if (grid.pointCount > 1) made.push(extent);
        return grid;
      },
    });
    return { made, node: openScene().scene.source(waves) };
  }

  test('makes only the extent that is asked for, with the ghosts that a filter needs', async () => {
    const { made, node } = openWaves();
    const extent = [0, 3, 5, 7, 97, 200];
    expect((await node.gradient().update({ extent })).extent).toEqual([0, 3, 5, 7, 97, 99]);
    const box = await node.extractExtent({ extent: [1, 2, 1, 2, 1, 2] }).update();
    expect(box.pointData.get('wave').values).toEqual(
      image(box.extent).pointData.get('wave').values,
    );
    expect(made).toEqual([
      [0, 4, 4, 8, 96, 99],
      [1, 2, 1, 2, 1, 2],
    ]);
  });

  test('takes a box of a mirrored grid from the mirrored side', async () => {
    const { scene } = openScene();
    const mirrored = scene.sampleFunction({ dimensions: 9 }).transform({ scale: [-1, 1, 1] });
    const box = await mirrored.extractExtent({ extent: [1, 3, 0, 8, 0, 8] }).update();
    expect(box.bounds).toEqual([-0.75, -0.25, -1, 1, -1, 1]);
  });

  test('runs nothing for an empty request, or for information', async () => {
    const { made, node } = openWaves();
    const shell = node.contour();
    for (const empty of [
      { pieces: 0 },
      { extent: [0, -1, 0, 0, 0, 0] },
      { extent: [200, 300, 0, 9, 0, 9] },
    ]) {
      const { kind, cellCount, pointData } = await shell.update(empty);
      expect([kind, cellCount, pointData.has('wave')]).toEqual(['polygonal', 0, true]);
    }
    expect(await node.information()).toMatchObject({
      bounds: [0, 99, 0, 99, 0, 99],
      estimatedBytes: 8e6,
    });
    expect([made, node.runCount, shell.runCount]).toEqual([[], 0, 0]);
  });
});

test('information tells the kind and arrays after filters, without reading the file', async () => {
  const file = openScene().scene.load(join(folder, 'cube.pvtu'), { arrays: ['wave'] });
  const { kind, arrays, pieceCount } = await file.gradient().contour().information();
  expect([kind, pieceCount, file.runCount]).toEqual(['polygonal', 7, 0]);
  expect(arrays.map(({ name, components }) => [name, components])).toEqual([
    ['wave', 1],
    ['gradient', 3],
  ]);
  await expect(file.contour({ array: 'x' }).information()).rejects.toThrow('"x"');
});

test('a request that makes no sense is refused', async () => {
  const node = openScene().scene.source(cube());
  await expect(node.update({ piece: 2, pieces: 2 })).rejects.toThrow('below pieces (2)');
  await expect(node.update({ ghostLevels: -1 })).rejects.toThrow('ghostLevels of update');
  await expect(node.update({ extent: [0, 1, 0, 1, 0, 1] })).rejects.toThrow('Only a grid');
});
