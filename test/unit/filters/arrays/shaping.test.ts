import { expect, test } from 'vitest';
import {
  CellType,
  cellDataToPointData,
  cellSizes,
  pointDataToCellData,
} from '../../../../app/index.ts';
import { meshOf } from '../../../geometry/mixed-mesh.ts';

test('converting arrays leaves those that shape a curved cell where they are', () => {
  // A unit square whose top bulges in a parabola of height 0.3: quadratic along r, linear along s.
  const points = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.5, 0, 0, 0.5, 1.6, 0];
  const mesh = meshOf(points, [[CellType.BezierQuadrilateral, [0, 1, 2, 3, 4, 5]]], {
    cellData: { HigherOrderDegrees: [2, 1, 0] },
    pointData: { RationalWeights: [1, 1, 1, 1, 1, 1] },
  });
  const converted = pointDataToCellData(cellDataToPointData(mesh));
  expect([converted.pointData.names, converted.cellData.names]).toEqual([
    ['RationalWeights'],
    ['HigherOrderDegrees'],
  ]);
  expect(cellSizes(converted).cellData.get('Area').values[0]).toBeCloseTo(1.2, 9);
});
