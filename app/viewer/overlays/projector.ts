import { mat3, vec3 } from 'gl-matrix';
import type { Vec3 } from '../../../src/data/bounds.ts';
import { type CameraPose, halfHeightAtFocus, viewMatrix } from '../../../src/gpu/camera.ts';

/** CSS pixels from the top left corner of the picture. */
export type Pixel = readonly [x: number, y: number];

/** Where the world's points fall on the picture, for overlays. */
export class Projector {
  readonly width: number;
  readonly height: number;
  /** Of a parallel projection: the length in the world that spans one pixel. */
  readonly #fixedSize: number | undefined;
  readonly #view: Float64Array;
  /** In pixels. */
  readonly #focalLength: number;

  constructor(pose: CameraPose, width: number, height: number) {
    this.#view = viewMatrix(new Float64Array(16), pose);
    this.width = width;
    this.height = height;
    this.#fixedSize = pose.parallel ? (2 * halfHeightAtFocus(pose)) / height : undefined;
    this.#focalLength = height / 2 / Math.tan((pose.viewAngle * Math.PI) / 360);
  }

  /** How far in front of the camera a point is. */
  depth(point: Vec3): number {
    return -this.#toView(point)[2];
  }

  project(point: Vec3): Pixel {
    const [x, y] = this.#toView(point);
    const size = this.pixelSize(point);
    return [this.width / 2 + x / size, this.height / 2 - y / size];
  }

  /** The length in the world that spans one pixel at a point. */
  pixelSize(point: Vec3): number {
    return this.#fixedSize ?? this.depth(point) / this.#focalLength;
  }

  /** A direction in the camera's frame (right, up, towards the viewer), in the world's. */
  toWorld(direction: Vec3): Vec3 {
    const rotation = mat3.fromMat4(new Float64Array(9), this.#view);
    const [x, y, z] = vec3.transformMat3([0, 0, 0], direction, mat3.transpose(rotation, rotation));
    return [x, y, z];
  }

  /** The direction in which a point can move without moving in the picture. */
  sightAt(point: Vec3): Vec3 {
    const [x, y, z] = this.#fixedSize === undefined ? this.#toView(point) : [0, 0, -1];
    return this.toWorld([x, y, z]);
  }

  #toView(point: Vec3): vec3 {
    return vec3.transformMat4([0, 0, 0], point, this.#view);
  }
}
