import fc from 'fast-check';
import { mat4 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import {
  angleCriterion,
  anyCriterion,
  chordCriterion,
  type EdgeCriterion,
  fieldCriterion,
  pixelCriterion,
  Tessellator,
  type TessellatorOptions,
} from '../../../app/api/tessellation.ts';
import { signedVolume } from '../../../src/cells/vectors.ts';

type Point = number[];

/** The pieces of simplices whose parametric coordinates start out as their positions. */
function piecesOf(simplices: Point[][], options: Partial<TessellatorOptions>) {
  const pieces: Point[][] = [];
  const tessellator = new Tessellator({
    ...options,
    onSimplex: (vertices) => pieces.push(vertices.map((v) => [...v.position])),
  });
  for (const simplex of simplices) {
    tessellator.tessellate(simplex.map((p) => ({ position: p, parametricCoords: p })));
  }
  return { pieces, tessellator };
}

const volumeOf = (tetra: Point[]) => signedVolume(tetra.flat(), 0, 1, 2, 3);
const keyOf = (points: Point[]) => points.map(String).sort().join(' ');

function loneFaces(tetras: Point[][]) {
  const lone = new Set<string>();
  for (const tetra of tetras) {
    for (const corner of tetra) {
      const key = keyOf(tetra.filter((other) => other !== corner));
      if (!lone.delete(key)) lone.add(key);
    }
  }
  return [...lone].sort();
}

function facesOf(tetra: Point[]) {
  return tetra.map((corner) => tetra.filter((other) => other !== corner));
}

/** Arbitrary, and not even symmetric in the edge's ends. */
function randomCriterion(seed: number, share: number): EdgeCriterion {
  return ({ position: a }, _, { position: b }) => {
    const phase = seed + 12.9 * a[0] + 78.2 * a[1] + 37.7 * a[2] + 5.3 * b[0] + 9.1 * b[1] + b[2];
    return Math.abs(43758.5 * Math.sin(phase)) % 1 < share;
  };
}

const UNIT = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const EDGES = ['01', '12', '20', '03', '13', '23'].map((word) => [...word].map(Number));
// Small whole numbers make many edges equally long.
const point = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 3, maxLength: 3 });
const tetra = fc.array(point, { minLength: 4, maxLength: 4 }).filter((t) => volumeOf(t) !== 0);

function expectSound(corners: Point[], options: Partial<TessellatorOptions>) {
  const { pieces, tessellator } = piecesOf([corners], options);
  const shares = pieces.map((piece) => volumeOf(piece) / volumeOf(corners));
  expect(Math.min(...shares)).toBeGreaterThan(0);
  expect(shares.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
  // Each face on its own, listed backwards, is cut as the tetrahedron cut it.
  const faces = facesOf(corners).map((face) => face.reverse());
  expect(loneFaces(pieces)).toEqual(piecesOf(faces, options).pieces.map(keyOf).sort());
  return tessellator;
}

describe('Tessellator', () => {
  it('fills a tetrahedron of any shape in each of the 64 cases, and counts the case', () => {
    for (let mask = 0; mask < 64; mask++) {
      for (const corners of fc.sample(tetra, { seed: mask, numRuns: 12 })) {
        const halved = EDGES.filter((_, edge) => (mask >> edge) & 1).map((ends) =>
          keyOf(ends.map((end) => corners[end])),
        );
        const criterion: EdgeCriterion = (a, _, b) =>
          halved.includes(keyOf([[...a.position], [...b.position]]));
        const { caseCounts } = expectSound(corners, { criterion, maxLevel: 1 });
        expect([...caseCounts[3]]).toEqual(Array.from({ length: 64 }, (_, i) => +(i === mask)));
      }
    }
  });

  it('leaves no crack and no inverted piece under random criteria', () => {
    const share = fc.double({ min: 0.2, max: 0.9, noNaN: true });
    fc.assert(
      fc.property(tetra, fc.nat(1000), share, (corners, seed, part) => {
        expectSound(corners, { criterion: randomCriterion(seed, part), maxLevel: 3 });
      }),
      { seed: 7, numRuns: 60 },
    );
  });

  it('cuts the inner octahedron along its shortest diagonal', () => {
    fc.assert(
      fc.property(tetra, (corners) => {
        const middle = ([a, b]: number[]) => corners[a].map((x, k) => (x + corners[b][k]) / 2);
        const diagonals = [5, 3, 4].map((far, near) => [middle(EDGES[near]), middle(EDGES[far])]);
        const lengths = diagonals.map(([a, b]) => a.reduce((s, x, k) => s + (x - b[k]) ** 2, 0));
        const { pieces } = piecesOf([corners], { minLevel: 1, maxLevel: 1 });
        const used = diagonals.findIndex((ends) =>
          pieces.some((piece) => ends.every((end) => piece.map(String).includes(String(end)))),
        );
        expect(lengths[used]).toBe(Math.min(...lengths));
      }),
      { seed: 3, numRuns: 40 },
    );
  });

  it('halves everything down to minLevel, and nothing past maxLevel', () => {
    for (let dimension = 0; dimension < 4; dimension++) {
      const simplex = [UNIT.slice(0, dimension + 1)];
      expect(piecesOf(simplex, { minLevel: 2 }).pieces).toHaveLength(4 ** dimension);
      const always = { criterion: () => true, maxLevel: 3 };
      expect(piecesOf(simplex, always).pieces).toHaveLength(8 ** dimension);
    }
  });

  it('keeps the direction of an edge and the winding of a triangle', () => {
    const options = { criterion: randomCriterion(1, 0.8), minLevel: 1, maxLevel: 4 };
    for (const [a, b] of piecesOf([UNIT.slice(0, 2)], options).pieces) {
      expect(b[0]).toBeGreaterThan(a[0]);
    }
    for (const piece of piecesOf([UNIT.slice(0, 3)], options).pieces) {
      expect(volumeOf([...piece, UNIT[3]])).toBeGreaterThan(0);
    }
  });

  it('carries eight parametric coordinates and any number of fields', () => {
    const ramp = (length: number, x: number) => Array.from({ length }, (_, k) => k * x);
    const seen: number[][] = [];
    new Tessellator({
      parameterCount: 8,
      fieldCount: 40,
      minLevel: 1,
      onSimplex: ([a]) => seen.push([...a.parametricCoords, ...a.fields]),
    }).tessellate(
      [0, 2].map((x) => ({
        position: [x, 0, 0],
        parametricCoords: ramp(8, x),
        fields: ramp(40, x),
      })),
    );
    expect(seen).toContainEqual([...ramp(8, 1), ...ramp(40, 1)]);
  });

  it('names what is wrong with its options and corners, and works on afterwards', () => {
    let count = 0;
    const onSimplex = () => count++;
    expect(() => new Tessellator({ parameterCount: 9, onSimplex })).toThrow(/from 0 to 8/);
    expect(() => new Tessellator({ minLevel: 3, maxLevel: 2, onSimplex })).toThrow(/above its max/);
    expect(() => new Tessellator({} as never)).toThrow(/needs an onSimplex/);
    const tessellator = new Tessellator({
      parameterCount: 0,
      criterion: fieldCriterion(1),
      onSimplex,
    });
    expect(() => tessellator.tessellate([])).toThrow(/1 to 4 corners/);
    expect(() => tessellator.tessellate([{ position: [0, 0] }])).toThrow(/must be 3 numbers/);
    const edge = UNIT.slice(0, 2).map((position) => ({ position }));
    expect(() => tessellator.tessellate(edge)).toThrow(/fieldCount of 1 or more, not 0/);
    tessellator.tessellate(edge.slice(1));
    expect(count).toBe(1);
  });
});

describe('criteria', () => {
  /** The segments of y = x² over [0, 1], with the fields 0 and 4x². Halving quarters each error. */
  function segments(criterion: EdgeCriterion) {
    const at = (x: number) => ({ position: [x, x * x, 0], fields: [0, 4 * x * x] });
    let count = 0;
    new Tessellator({
      parameterCount: 1,
      fieldCount: 2,
      maxLevel: 10,
      criterion,
      evaluate({ parametricCoords, position, fields }) {
        position.set(at(parametricCoords[0]).position);
        fields.set(at(parametricCoords[0]).fields);
      },
      onSimplex: () => count++,
    }).tessellate([0, 1].map((x) => ({ ...at(x), parametricCoords: [x] })));
    return count;
  }

  it('bound the chord error and the field error, alone and together', () => {
    expect(segments(chordCriterion(1 / 64))).toBe(4);
    expect(segments(chordCriterion(1 / 65))).toBe(8);
    expect(segments(fieldCriterion(1 / 64))).toBe(8);
    expect(segments(fieldCriterion(1 / 64, { components: 1 }))).toBe(1);
    expect(segments(anyCriterion(chordCriterion(1), fieldCriterion(1 / 64, { offset: 1 })))).toBe(
      8,
    );
  });

  it('bound the turn between the halves of an edge', () => {
    const turn = ((Math.atan(1.5) - Math.atan(0.5)) * 180) / Math.PI;
    expect(segments(angleCriterion(turn + 0.01))).toBe(1);
    expect(segments(angleCriterion(turn - 0.01))).toBe(2);
  });

  it('bound the error in pixels, and leave what is out of view', () => {
    const viewFrom = (x: number, z: number) => {
      const matrix = mat4.perspective(mat4.create(), Math.PI / 2, 1, 0.01, 100);
      return { matrix: mat4.translate(matrix, matrix, [-x, 0, -z]), size: [200, 200] as const };
    };
    // From 2 away, a unit is 50 pixels, and the whole curve sags by 12.5.
    expect(segments(pixelCriterion(1, viewFrom(0, 2)))).toBe(4);
    expect(segments(pixelCriterion(1, viewFrom(0, 8)))).toBe(2);
    expect(segments(pixelCriterion(1, viewFrom(9, 2)))).toBe(1);
    expect(segments(pixelCriterion(1, viewFrom(0, -2)))).toBe(1);
  });

  it('refuse limits that mean nothing', () => {
    expect(() => chordCriterion(0)).toThrow(/tolerance of chordCriterion must be a number above 0/);
    expect(() => angleCriterion(180)).toThrow(/below 180/);
    expect(() => pixelCriterion(1, { matrix: [1], size: [1, 1] })).toThrow(/16 finite numbers/);
    expect(() => anyCriterion(1 as never)).toThrow(/functions/);
  });
});
