/** The wave equation by finite differences: a paddle sends waves through two slits. */
import type { Bounds, Vec3 } from 'cellwright';

export const SIZE = [132, 104] as const;
const [NX, NY] = SIZE;
export const WALLS: Bounds[] = [
  [30, 33, 0, 36, -4, 5],
  [30, 33, 43, 60, -4, 5],
  [30, 33, 67, NY - 1, -4, 5],
];
const STEPS_A_SECOND = 50;
/** The square of the cells that a wave crosses in a step. Above 1/2, the scheme is unstable. */
const COURANT_SQUARED = 0.25;
const BEACH = 14;

function field(valueAt: (x: number, y: number) => number): Float32Array {
  return new Float32Array(NX * NY).map((_, i) => valueAt(i % NX, Math.floor(i / NX)));
}

/** The part of its speed that the water keeps in a step: none in a wall, and less on the beaches. */
const KEPT = field((x, y) => {
  if (WALLS.some(([x0, x1, y0, y1]) => x >= x0 && x <= x1 && y >= y0 && y <= y1)) return 0;
  const toShore = x < 30 ? x : Math.min(NX - x, y, NY - y);
  return 1 - 0.2 * Math.max(0, 1 - toShore / BEACH) ** 2;
});

export class Tank {
  readonly height = new Float32Array(NX * NY);
  readonly #speed = new Float32Array(NX * NY);
  #steps = 0;
  #due = 0;

  /** It starts with the waves already across it. */
  constructor() {
    this.advance(8);
  }

  advance(seconds: number): void {
    for (this.#due += seconds * STEPS_A_SECOND; this.#steps < this.#due; this.#steps++)
      this.#step();
  }

  splash([cx, cy]: Vec3): void {
    const drop = field((x, y) => 3 * Math.exp(-((x - cx) ** 2 + (y - cy) ** 2) / 10));
    for (let i = 0; i < drop.length; i++) this.height[i] -= drop[i] * KEPT[i];
  }

  #step(): void {
    const { height } = this;
    const speed = this.#speed;
    const push = 0.045 * Math.sin(0.3 * this.#steps);
    for (let y = 0; y < NY; y++) {
      const [south, north] = [y > 0 ? -NX : 0, y < NY - 1 ? NX : 0];
      for (let i = NX * y + 1; i < NX * (y + 1) - 1; i++) {
        const around = height[i - 1] + height[i + 1] + height[i + south] + height[i + north];
        speed[i] = KEPT[i] * (speed[i] + COURANT_SQUARED * (around - 4 * height[i]));
      }
      speed[NX * y + BEACH] += 4 * push;
    }
    for (let i = 0; i < height.length; i++) height[i] += speed[i];
  }
}
