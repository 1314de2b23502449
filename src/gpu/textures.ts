import type REGL from 'regl';
import { CellwrightError } from '../errors.ts';
import type { Picture } from './frame.ts';
import { createHandle, handleOf } from './texture-units.ts';

/** regl, and the WebGL2 context under it for what regl cannot do. */
export interface Gpu {
  readonly gl: WebGL2RenderingContext;
  readonly regl: REGL.Regl;
}

/** Draw calls take the lowest texture units, and assume that nobody else binds to them. */
const SPARE_UNIT = 15;

/** Texels in each line of a table. Every WebGL2 allows this many. */
export const TABLE_WIDTH = 2048;

function bind({ gl }: Gpu, texture: REGL.Texture2D): void {
  gl.activeTexture(gl.TEXTURE0 + SPARE_UNIT);
  gl.bindTexture(gl.TEXTURE_2D, handleOf(texture));
}

/** A texture without storage, whose edges are clamped. It is left bound. */
function startTexture(gpu: Gpu, filter: number): REGL.Texture2D {
  const { gl } = gpu;
  const { TEXTURE_2D, CLAMP_TO_EDGE } = gl;
  const texture = createHandle(gl);
  bind(gpu, texture);
  gl.texParameteri(TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter);
  gl.texParameteri(TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter);
  gl.texParameteri(TEXTURE_2D, gl.TEXTURE_WRAP_S, CLAMP_TO_EDGE);
  gl.texParameteri(TEXTURE_2D, gl.TEXTURE_WRAP_T, CLAMP_TO_EDGE);
  return texture;
}

/** An empty texture in one of WebGL2's sized formats. It is left bound. */
export function createTexture(
  gpu: Gpu,
  format: number,
  width: number,
  height: number,
): REGL.Texture2D {
  const texture = startTexture(gpu, gpu.gl.NEAREST);
  gpu.gl.texStorage2D(gpu.gl.TEXTURE_2D, 1, format, width, height);
  return texture;
}

/** A texture of any size, with linear filtering and clamped edges. It is left bound. */
export function uploadFlat(gpu: Gpu, picture: Picture, premultiplies = false): REGL.Texture2D {
  const { gl } = gpu;
  const { TEXTURE_2D, RGBA, UNSIGNED_BYTE } = gl;
  const texture = startTexture(gpu, gl.LINEAR);
  gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE);
  gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, premultiplies);
  if ('data' in picture) {
    const { width, height, data } = picture;
    gl.texImage2D(TEXTURE_2D, 0, RGBA, width, height, 0, RGBA, UNSIGNED_BYTE, data);
  } else {
    gl.texImage2D(TEXTURE_2D, 0, RGBA, RGBA, UNSIGNED_BYTE, picture);
  }
  return Object.assign(
    texture,
    'width' in picture && { width: picture.width, height: picture.height },
  );
}

/** A repeating texture with mipmaps. It is premultiplied, so that clear texels lend no colour. */
export function uploadPicture(gpu: Gpu, picture: Picture): REGL.Texture2D {
  const { gl } = gpu;
  const { TEXTURE_2D } = gl;
  const texture = uploadFlat(gpu, picture, true);
  gl.generateMipmap(TEXTURE_2D);
  gl.texParameteri(TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  gl.texParameteri(TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.REPEAT);
  gl.texParameteri(TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.REPEAT);
  return texture;
}

/** A list of floats that shaders read by index, one or four to a texel. It grows as needed. */
export class Table {
  texture: REGL.Texture2D | undefined;
  readonly #gpu: Gpu;
  readonly #channels: 1 | 4;
  #lines = 0;

  constructor(gpu: Gpu, channels: 1 | 4) {
    this.#gpu = gpu;
    this.#channels = channels;
  }

  /** Makes room for this many values. Returns whether that lost those that it had. */
  reserve(length: number): boolean {
    const lines = Math.floor(length / this.#channels / TABLE_WIDTH) + 1;
    if (lines <= this.#lines) return false;
    this.#grow(lines);
    return true;
  }

  /** Copies at least the values from `start` up to `end`, and makes room for them. */
  write(values: Float32Array, start = 0, end = values.length): void {
    const { gl } = this.#gpu;
    const channels = this.#channels;
    const texels = end / channels;
    const lines = Math.floor(texels / TABLE_WIDTH);
    this.reserve(end);
    bind(this.#gpu, this.texture as REGL.Texture2D);
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
    const format = channels === 4 ? gl.RGBA : gl.RED;
    const upload = (line: number, width: number, height: number): void => {
      if (width * height === 0) return;
      const from = line * TABLE_WIDTH * channels;
      gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, line, width, height, format, gl.FLOAT, values, from);
    };
    const first = Math.floor(start / channels / TABLE_WIDTH);
    upload(first, TABLE_WIDTH, lines - first);
    upload(lines, texels % TABLE_WIDTH, 1);
  }

  destroy(): void {
    this.texture?.destroy();
    this.texture = undefined;
    this.#lines = 0;
  }

  #grow(lines: number): void {
    const { gl } = this.#gpu;
    const most = gl.getParameter(gl.MAX_TEXTURE_SIZE) as number;
    if (lines > most) {
      const count = (most * TABLE_WIDTH) / 4;
      const message = `This GPU can draw ${count} actors or glyphs at once; show fewer`;
      throw new CellwrightError('too-large', message);
    }
    this.destroy();
    this.#lines = Math.min(Math.floor(1.25 * lines), most);
    const format = this.#channels === 4 ? gl.RGBA32F : gl.R32F;
    this.texture = createTexture(this.#gpu, format, TABLE_WIDTH, this.#lines);
  }
}
