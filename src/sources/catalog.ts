import { arrowSource } from './arrow.ts';
import { coneSource } from './cone.ts';
import { cubeSource } from './cube.ts';
import { cylinderSource } from './cylinder.ts';
import { diskSource } from './disk.ts';
import { lineSource } from './line.ts';
import { planeSource } from './plane.ts';
import { pointCloudSource } from './point-cloud.ts';
import { sampleFunctionSource } from './sample-function.ts';
import { sphereSource } from './sphere.ts';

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
