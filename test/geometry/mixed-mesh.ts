import { CellType } from '../../src/data/cell-type.ts';
import { UnstructuredGrid } from '../../src/data/meshes.ts';

/** Numbers from 0 to 1, the same for each seed. */
export function seededRandom(seed) {
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
}

/** A mesh from `[type, ids]`, or `[42, faces]` for a polyhedron. */
export function meshOf(points, cells, init = {}) {
  const running = (lists) => {
    const ends = [0];
    for (const list of lists) ends.push(ends.at(-1) + list.length);
    return ends;
  };
  const ids = cells.map(([type, list]) => (type === 42 ? [...new Set(list.flat())] : list));
  const faces = cells.map(([type, list]) => (type === 42 ? list : []));
  return new UnstructuredGrid({
    points: points.flat(),
    cells: {
      types: cells.map(([type]) => type),
      offsets: running(ids),
      connectivity: ids.flat(),
      faces: cells.some(([type]) => type === 42)
        ? {
            cellOffsets: running(faces),
            offsets: running(faces.flat()),
            connectivity: faces.flat(2),
          }
        : undefined,
    },
    ...init,
  });
}

const pick = (ids, words) => words.split(' ').map((word) => [...word].map((corner) => ids[corner]));
const HEXAHEDRON_FACES = '0321 4567 0154 1265 2376 3047';
const WEDGE_FACES = '012 354 0341 1452 0253';

/**
 * The box from 0 to `n` on each axis, filled without cracks by tetrahedra, hexahedra (some
 * collapsed), voxels, wedges, pyramids and polyhedra. `jitter` moves the inner points.
 */
export function mixedMesh(seed, { n = 3, jitter = 0 } = {}) {
  const random = seededRandom(seed);
  const choose = (options) => options[Math.floor(random() * options.length)]();
  const points = [];
  for (let id = 0; id < (n + 1) ** 3; id++) {
    const index = [id % (n + 1), Math.floor(id / (n + 1)) % (n + 1), Math.floor(id / (n + 1) ** 2)];
    const inner = index.every((i) => i > 0 && i < n);
    points.push(index.map((i) => i + (inner ? jitter * (2 * random() - 1) : 0)));
  }
  const cones = (ids, faces) => {
    const middle = [0, 1, 2].map(
      (k) => ids.reduce((sum, id) => sum + points[id][k], 0) / ids.length,
    );
    const apex = points.push(middle) - 1;
    return pick(ids, faces).map((face) => [
      face.length === 3 ? CellType.Tetra : CellType.Pyramid,
      [...face.reverse(), apex],
    ]);
  };
  const cube = (ids) =>
    choose([
      () => [[CellType.Hexahedron, ids]],
      () => [jitter ? [CellType.Hexahedron, ids] : [CellType.Voxel, pick(ids, '01324576')[0]]],
      () => [[CellType.Polyhedron, pick(ids, HEXAHEDRON_FACES)]],
      () => cones(ids, HEXAHEDRON_FACES),
    ]);
  const wedge = (ids) =>
    choose([
      () => [[CellType.Wedge, ids]],
      () => [[CellType.Hexahedron, pick(ids, '02113544')[0]]],
      () => cones(ids, WEDGE_FACES),
    ]);
  const cells = [];
  for (let column = 0; column < n * n; column++) {
    const split = random() < 0.4;
    for (let k = 0; k < n; k++) {
      const first = (column % n) + (n + 1) * (Math.floor(column / n) + (n + 1) * k);
      const base = [first, first + 1, first + n + 2, first + n + 1];
      const ids = [...base, ...base.map((id) => id + (n + 1) ** 2)];
      cells.push(...(split ? pick(ids, '021465 032476').flatMap(wedge) : cube(ids)));
    }
  }
  return meshOf(points, cells);
}

/** Sets a point array from each point's position. */
export function withField(dataset, name, field) {
  const values = Array.from({ length: dataset.pointCount }, (_, id) =>
    field(dataset.point(id), id),
  );
  dataset.pointData.set(name, values.flat());
  return dataset;
}
