import type { DrawPlan } from './draw-plan.ts';
import { createDrawQuad } from './draw-quad.ts';
import type { Frame } from './frame.ts';
import type { Painter, Sitting } from './painter.ts';
import { RenderTarget } from './render-target.ts';

/** A frame's pixels, row by row from the top left corner. */
export interface Pixels {
  width: number;
  height: number;
  /** Red, green, blue and alpha. */
  color: Uint8ClampedArray<ArrayBuffer>;
  /** If asked for: from 0 at the near plane to 1 at the far plane, or where nothing is opaque. */
  depth?: Float32Array;
}

/** A picture of any size is drawn in tiles that every GPU can hold. */
const TILE_SIZE = 2048;
const LARGEST_DEPTH = 2 ** 24 - 1;

const PACK_DEPTH = /* glsl */ `
uniform sampler2D depths;

void main() {
  int depth = int(texture(depths, place).x * ${LARGEST_DEPTH}.0);
  fragment = vec4(vec3((ivec3(depth) >> ivec3(0, 8, 16)) & 255) / 255.0, 1.0);
}`;

const packers = new WeakMap<Painter, ReturnType<typeof createDrawQuad>>();

/** Draws a frame off the screen, and reads it. */
export function readBack(
  painter: Painter,
  frame: Frame,
  plan: DrawPlan,
  withDepth: boolean,
): Pixels {
  const width = Math.max(Math.round(frame.width * frame.pixelRatio), 1);
  const height = Math.max(Math.round(frame.height * frame.pixelRatio), 1);
  const color = new Uint8ClampedArray(4 * width * height);
  const depth = withDepth ? new Float32Array(width * height) : undefined;
  const [tileWidth, tileHeight] = [Math.min(width, TILE_SIZE), Math.min(height, TILE_SIZE)];
  const target = new RenderTarget(painter.gpu, tileWidth, tileHeight, frame.antialias);
  try {
    painter.resources.update(plan);
    for (let y = 0; y < height; y += tileHeight) {
      for (let x = 0; x < width; x += tileWidth) {
        const sitting = { frame, plan, target, picture: { x: -x, y: -y, width, height } };
        painter.paintColor(sitting);
        const colors = target.read();
        const depths = depth && readDepths(painter, sitting);
        const columns = Math.min(tileWidth, width - x);
        for (let row = 0; row < Math.min(tileHeight, height - y); row++) {
          const from = row * tileWidth;
          const to = (height - 1 - y - row) * width + x;
          color.set(colors.subarray(4 * from, 4 * (from + columns)), 4 * to);
          if (depths) depth.set(depths.subarray(from, from + columns), to);
        }
      }
    }
  } finally {
    target.destroy();
  }
  return { width, height, color, depth };
}

/** WebGL reads only colours, so depths are drawn as colours first. */
function readDepths(painter: Painter, sitting: Sitting): Float32Array {
  const { target } = sitting;
  const pack = packers.get(painter) ?? createDrawQuad(painter.gpu.regl, PACK_DEPTH, 'depths');
  packers.set(painter, pack);
  const depths = painter.paintDepth(sitting);
  target.drawColor();
  pack({ depths, viewport: { x: 0, y: 0, width: target.width, height: target.height } });
  const words = new Uint32Array(target.read().buffer);
  return Float32Array.from(words, (word) => (word & LARGEST_DEPTH) / LARGEST_DEPTH);
}
