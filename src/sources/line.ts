import type { Vec3 } from '../data/bounds.ts';
import { CellType } from '../data/cell-type.ts';
import type { PolyData } from '../data/meshes.ts';
import { wholeNumber } from '../options.ts';
import { type SourceDefinition, type SourceFunction, sourceFunction } from './define-source.ts';
import { ShapeBuilder } from './shape-builder.ts';
import { MOST_DIVISIONS } from './shape-options.ts';

export interface LineOptions {
  /** One end. Default: `[-0.5, 0, 0]`. */
  start?: Vec3;
  /** The other end. Default: `[0.5, 0, 0]`. */
  end?: Vec3;
  /** The number of segments. Default: 1. */
  resolution?: number;
}

function run({ start = [-0.5, 0, 0], end = [0.5, 0, 0], resolution = 1 }: LineOptions): PolyData {
  const shape = new ShapeBuilder();
  shape.cells.append(CellType.PolyLine);
  for (let step = 0; step <= resolution; step++) {
    const t = step / resolution;
    const [x, y, z] =
      step === resolution ? end : start.map((from, i) => from + t * (end[i] - from));
    shape.cells.appendPoint(shape.point([x, y, z], undefined, [t, 0]));
  }
  return shape.finish();
}

export const lineSource: SourceDefinition<LineOptions, PolyData> = {
  name: 'line',
  summary: 'A straight line',
  options: {
    start: { kind: 'point', summary: 'One end. Default: -0.5,0,0' },
    end: { kind: 'point', summary: 'The other end. Default: 0.5,0,0' },
    resolution: {
      kind: 'number',
      only: wholeNumber(1, MOST_DIVISIONS ** 2),
      summary: 'The number of segments. Default: 1',
    },
  },
  run,
};

/** A straight polyline, with texture coordinates from 0 to 1. */
export const line: SourceFunction<LineOptions, PolyData> = sourceFunction(lineSource);
