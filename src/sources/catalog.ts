import { sphereSource } from './sphere.ts';
import { coneSource } from './cone.ts';
import { cylinderSource } from './cylinder.ts';
import { cubeSource } from './cube.ts';
import { planeSource } from './plane.ts';
import { lineSource } from './line.ts';
import { arrowSource } from './arrow.ts';
import { diskSource } from './disk.ts';
import { pointCloudSource } from './point-cloud.ts';
import { sampleFunctionSource } from './sample-function.ts';

/** Every source, by the name of its function and its scene method. */
export const SOURCES = {
  sphere: sphereSource,
  cone: coneSource,
  cylinder: cylinderSource,
  cube: cubeSource,
  plane: planeSource,
  line: lineSource,
  arrow: arrowSource,
  disk: diskSource,
  pointCloud: pointCloudSource,
  sampleFunction: sampleFunctionSource,
} as const;
