/** A stand-in for a solver: a torch weaves along a thick plate, as a trail of point sources of heat. */
import { ImageGrid, type TimeStep } from 'cellwright';

/** Of steel, in mm²/s. */
const DIFFUSIVITY = 7;
/** Twice the power over the heat capacity, in K mm³/s: the face reflects the heat. */
const STRENGTH = 1.1e6;
/** The torch's spot is as wide as heat spreads in this many seconds. */
const SPOT = 0.3;
const PULSE = 0.125;
const PULSES_A_STEP = 4;
const STEPS = 32;
const AXES = [
  { count: 81, origin: 0 },
  { count: 45, origin: -22 },
  { count: 11, origin: -10 },
];

/** The heat kernel is a product of one such bell along each axis. */
function bell(axis: number, center: number, age: number): Float64Array {
  const { count, origin } = AXES[axis];
  const spread = 4 * DIFFUSIVITY * (age + SPOT);
  return new Float64Array(count).map(
    (_, i) => Math.exp(-((origin + i - center) ** 2) / spread) / Math.sqrt(Math.PI * spread),
  );
}

function plateAt(time: number): ImageGrid {
  const [nx, ny, nz] = AXES.map(({ count }) => count);
  const temperature = new Float32Array(nx * ny * nz).fill(20);
  for (let then = 0; then < time; then += PULSE) {
    const torch = [6 + 4.4 * then, 9 * Math.sin(0.6 * then), 0];
    const [xs, ys, zs] = torch.map((center, axis) => bell(axis, center, time - then));
    for (let row = 0; row < ny * nz; row++) {
      const rise = STRENGTH * PULSE * ys[row % ny] * zs[Math.floor(row / ny)];
      for (let i = 0; i < nx; i++) temperature[nx * row + i] += rise * xs[i];
    }
  }
  const [x, y, z] = AXES.map(({ origin }) => origin);
  const plate = new ImageGrid({ dimensions: [nx, ny, nz], origin: [x, y, z] });
  plate.pointData.add({ name: 'temperature', values: temperature }, 'scalars');
  return plate;
}

export function weldSteps(): TimeStep[] {
  return Array.from({ length: STEPS }, (_, step) => {
    const time = (step + 1) * PULSES_A_STEP * PULSE;
    return { time, data: plateAt(time) };
  });
}
