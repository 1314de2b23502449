import { describe, expect, it } from 'vitest';
import * as cw from '../../../app/index.ts';

const values = (attributes, name) => [...attributes.require(name).values];

/** A quarter of the unit circle, as one rational Bézier curve. */
const arc = () =>
  new cw.UnstructuredGrid({
    points: [1, 0, 0, 0, 1, 0, 1, 1, 0],
    cells: { types: cw.CellType.BezierCurve, offsets: [0, 3], connectivity: [0, 1, 2] },
    pointData: { RationalWeights: [1, 1, Math.SQRT1_2], T: [1, 3, 2] },
    cellData: { HigherOrderDegrees: [2, 0, 0] },
  });

describe('default arrays', () => {
  const grid = () => {
    const flow = cw.sampleFunction({ dimensions: 3, expression: 'coords', name: 'U' });
    return cw.calculator(flow, { expression: 'x', name: 'p' });
  };

  it('are of one component before any other', () => {
    const data = grid();
    data.pointData.setRole('scalars', undefined);
    expect(cw.threshold(data, { range: [-2, -0.5] }).cellCount).toBe(4);
    expect(cw.gradient(data).pointData.require('gradient').components).toBe(3);
  });

  it('are active cell scalars before idle point arrays', () => {
    const data = cw.pointDataToCellData(grid(), { arrays: 'p' });
    expect(cw.gradient(data).cellData.names).toEqual(['p', 'gradient']);
  });

  it('may be asked for on the cells, where the points have the same name', () => {
    const data = cw.pointDataToCellData(grid(), { keep: true });
    const onCells = cw.gradient(data, { array: 'p', association: 'cell' }).cellData;
    expect(values(onCells, 'gradient').slice(0, 3)).toEqual([1, 0, 0]);
    const rising = cw.calculator(data, { expression: 'kHat', name: 'U', association: 'cell' });
    const seeds = cw.pointCloud({ center: [0.5, 0.5, 0.5], radius: 0, count: 1 });
    const { bounds } = cw.streamlines(rising, { array: 'U', association: 'cell', seeds });
    expect(bounds).toEqual([0.5, 0.5, 0.5, 0.5, -1, 1].map((end) => expect.closeTo(end, 4)));
  });

  it('are not normals while there are other vectors', () => {
    const data = cw.calculator(cw.plane({ resolution: 1 }), { expression: '[x, y, 0]' });
    data.pointData.setRole('vectors', undefined);
    expect(cw.glyphs(data, { shape: 'line' }).bounds.slice(4)).toEqual([0, 0]);
    const { pointData } = cw.gradient(data, { divergence: true });
    expect(values(pointData, 'divergence')).toEqual([2, 2, 2, 2]);
  });
});

describe('arrays that describe the cells', () => {
  it('are never the default', () => {
    expect(cw.warpByScalar(arc()).bounds.slice(4)).toEqual([1, 3]);
    expect(cw.threshold(arc(), { range: [2, 3] }).cellCount).toBe(1);
    expect(() => cw.gradient(arc(), { vorticity: true })).toThrow('no point or cell array');
  });

  it('are not transformed, sampled or integrated', () => {
    const turned = cw.transform(arc(), { rotate: [0, 0, 90], allArrays: true });
    expect(values(turned.cellData, 'HigherOrderDegrees')).toEqual([2, 0, 0]);
    expect(cw.probe(arc()).pointData.names).toEqual(['T', 'vtkValidPointMask']);
    expect(cw.integrate(arc()).pointData.names).toEqual(['T']);
    expect(cw.cellCenters(arc()).pointData.names).toEqual([]);
  });

  it('outlast joining with a mesh that lacks them', () => {
    const joined = cw.append(cw.line(), { inputs: arc() });
    expect(values(joined.cellData, 'HigherOrderDegrees')).toEqual([0, 0, 0, 2, 0, 0]);
    expect(Math.hypot(...cw.cellCenters(joined).points.subarray(3))).toBeCloseTo(1, 12);
  });
});
