/** The page in which a rank draws its part. */
import {
  bytesOf,
  type NumericType,
  STORAGE,
  type TypedArray,
} from '../../../src/data/array-types.ts';
import { type Packed, unpack } from '../../../src/data/pack.ts';
import { type ErrorCode, toCellwrightError } from '../../../src/errors.ts';
import { mapTypedArrays } from '../../../src/parallel/shared-memory.ts';
import type { ActorOptions } from '../../actor-options.ts';
import type { FitOptions } from '../../camera.ts';
import { captureLayer } from '../../compositing/capture-layer.ts';
import type { Layer } from '../../compositing/layer.ts';
import { createScene } from '../../scene.ts';
import type { PictureOptions } from '../../scene-options.ts';

export interface LayerRequest {
  readonly picture: PictureOptions;
  readonly camera: FitOptions | undefined;
  /**
   * Each array in them has been uploaded, and holds only its place in the order of uploads. The
   * camera is fitted to those that are framed, which have the same bounds on every rank.
   */
  readonly actors: readonly { data: Packed; look: ActorOptions; isFramed: boolean }[];
}

/** A part of an array. Those of one array come in order. */
export interface Upload {
  readonly type: NumericType;
  readonly length: number;
  readonly offset: number;
  readonly bytes: Uint8Array;
}

export interface LayerPage {
  upload(part: Upload): void;
  drawLayer(request: LayerRequest): Promise<Layer | { error: [ErrorCode, string] }>;
}

const uploads: TypedArray[] = [];

function upload({ type, length, offset, bytes }: Upload): void {
  const storage = STORAGE[type];
  if (offset === 0) uploads.push(new storage(new ArrayBuffer(length * storage.BYTES_PER_ELEMENT)));
  bytesOf(uploads[uploads.length - 1]).set(bytes, offset);
}

async function draw({ picture, camera, actors }: LayerRequest): Promise<Layer> {
  const canvas = document.createElement('canvas');
  const scene = createScene({ ...picture, canvas, workers: 0, controls: false });
  const errors: Error[] = [];
  scene.on('error', (error) => errors.push(error));
  const filled = mapTypedArrays(actors, ([index]) => uploads[Number(index)]);
  const add = (framed: boolean): void => {
    for (const { data, look, isFramed } of filled)
      if (isFramed === framed) scene.add(unpack(data), look);
  };
  add(true);
  if (camera?.from) scene.camera.fit(camera);
  await scene.settled();
  if (camera?.viewUp && !camera.from) scene.camera.fit(camera);
  // Setting the pose holds it, though a curved piece may bulge out of the bounds.
  scene.camera.set(scene.camera.pose);
  add(false);
  const layer = await captureLayer(scene);
  if (errors.length > 0) throw errors[0];
  return layer;
}

const drawLayer: LayerPage['drawLayer'] = (request) =>
  draw(request).catch((thrown) => {
    const { code, message } = toCellwrightError(thrown);
    return { error: [code, message] };
  });

Object.assign(globalThis, { upload, drawLayer } satisfies LayerPage);
