import type { Vec3 } from '../data/bounds.ts';
import type { PolyData } from '../data/meshes.ts';
import { type Direction, numberThat } from '../options.ts';
import { addCone } from './cone.ts';
import { addCylinder } from './cylinder.ts';
import { type SourceDefinition, type SourceFunction, sourceFunction } from './define-source.ts';
import { ShapeBuilder } from './shape-builder.ts';
import { divisionsOption, lengthOption } from './shape-options.ts';

export interface ArrowOptions {
  /** The tail. Default: `[0, 0, 0]`. */
  start?: Vec3;
  /** From the tail to the tip. Default: `'x'`. */
  direction?: Direction;
  /** From the tail to the tip. Default: 1. */
  length?: number;
  /** As a part of the length. Default: 0.35. */
  tipLength?: number;
  /** As a part of the length. Default: 0.1. */
  tipRadius?: number;
  /** The number of sides of the tip. Default: 16. */
  tipResolution?: number;
  /** As a part of the length. Default: 0.03. */
  shaftRadius?: number;
  /** The number of sides of the shaft. Default: 16. */
  shaftResolution?: number;
}

function run(options: ArrowOptions): PolyData {
  const { start, direction = 'x', length = 1, tipLength = 0.35, tipRadius = 0.1 } = options;
  const { tipResolution = 16, shaftRadius = 0.03, shaftResolution = 16 } = options;
  const shape = new ShapeBuilder(start, { from: 'x', to: direction });
  const height = length * (1 - tipLength);
  const shaft = { height, radius: length * shaftRadius, resolution: shaftResolution };
  addCylinder(shape, shaft, ([x, y, z]) => shape.point([y + height / 2, -x, z]));
  const tip = { height: length * tipLength, radius: length * tipRadius, resolution: tipResolution };
  addCone(shape, length, tip);
  return shape.finish();
}

export const arrowSource: SourceDefinition<ArrowOptions, PolyData> = {
  name: 'arrow',
  summary: 'An arrow',
  options: {
    start: { kind: 'point', summary: 'The tail. Default: 0,0,0' },
    direction: { kind: 'direction', summary: 'From the tail to the tip. Default: x' },
    length: lengthOption('From the tail to the tip. Default: 1'),
    tipLength: {
      kind: 'number',
      only: numberThat('from 0 to 1', (n) => n >= 0 && n <= 1),
      summary: 'As a part of the length. Default: 0.35',
    },
    tipRadius: lengthOption('As a part of the length. Default: 0.1'),
    tipResolution: divisionsOption(3, 'The number of sides of the tip. Default: 16'),
    shaftRadius: lengthOption('As a part of the length. Default: 0.03'),
    shaftResolution: divisionsOption(3, 'The number of sides of the shaft. Default: 16'),
  },
  run,
};

/** An arrow: a cylinder and a cone. By default it runs from the origin to x = 1. */
export const arrow: SourceFunction<ArrowOptions, PolyData> = sourceFunction(arrowSource);
