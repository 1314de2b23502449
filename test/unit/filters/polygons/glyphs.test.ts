import fc from 'fast-check';
import { mat4 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { glyphs, ImageGrid, normals, PolyData } from '../../../../app/index.ts';
import { placeGlyphs } from '../../../../src/filters/polygons/place-glyphs.ts';
import { area, length } from '../../../geometry/measure.ts';

const near = (vector) => [...vector].map((value) => expect.closeTo(value, 5));

test('a glyph runs along its vector, and is neither sheared nor mirrored', () => {
  const part = fc.constantFrom(-2, -1, -1e-9, 0, 1e-9, 0.5, 3);
  const property = fc.property(fc.tuple(part, part, part), (v) => {
    fc.pre(Math.hypot(...v) > 0.1);
    const input = new PolyData({ points: [1, 2, 3], pointData: { v } });
    const lines = glyphs(input, { shape: 'line', factor: 2 });
    expect([...lines.points]).toEqual(near([1, 2, 3, ...v.map((x, k) => k + 1 + 2 * x)]));
    const { matrices } = placeGlyphs(input, { scale: false, factor: 2 });
    expect(mat4.determinant(matrices)).toBeCloseTo(8);
    const cube = glyphs(input, { shape: 'cube', scale: false, factor: 2 });
    expect(area(cube)).toBeCloseTo(24);
    const fresh = normals(cube, { orient: 'none' }).pointData.get('Normals').values;
    expect([...cube.pointData.get('Normals').values]).toEqual(near(fresh));
  });
  fc.assert(property, { seed: 7, numRuns: 60, examples: [[[-1, 0, 0]], [[-1, 1e-9, 0]]] });
});

test('the largest glyph suits the bounds, and carries the values of its point', () => {
  const pointData = { v: [0, 500, 0, 0, 0, 1000], id: Int16Array.of(7, 8) };
  const lines = glyphs(new PolyData({ points: [0, 0, 0, 40, 0, 0], pointData }), { shape: 'line' });
  expect(length(lines)).toBeCloseTo(1 + 2);
  expect(lines.pointData.get('id').values).toEqual(Int16Array.of(7, 7, 8, 8));
});

test('ghosts, NaN and sizes of zero get no glyph', () => {
  const pointData = { s: [1, 0, NaN, -2, 1], vtkGhostType: Uint8Array.of(0, 0, 0, 0, 1) };
  const row = new ImageGrid({ dimensions: [5, 1, 1], pointData });
  expect([...placeGlyphs(row, { scaleArray: 's' }).pointIds]).toEqual([0, 3]);
  expect(() => glyphs(row, { array: 's' })).toThrow('give it as scaleArray');
});

test('a sample covers a grid without lining up', () => {
  const { pointIds } = placeGlyphs(new ImageGrid({ dimensions: [20, 20, 20] }), { maxCount: 400 });
  expect(new Set(pointIds).size).toBe(400);
  expect(new Set(pointIds.map((id) => id % 20)).size).toBe(20);
});

test('any dataset can be the glyph', () => {
  const geometry = new ImageGrid({ dimensions: [2, 2, 2] });
  const copies = glyphs(new ImageGrid({ dimensions: [3, 1, 1] }), { geometry, factor: 0.5 });
  expect([area(copies), copies.bounds]).toEqual([4.5, [0, 2.5, 0, 0.5, 0, 0.5]]);
});
