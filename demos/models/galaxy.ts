/** Stars on ellipses, each turned a little further than the one inside it. They crowd into arms. */
import { defineComponent, defineSystem, type Vec3 } from 'cellwright';

export const Orbit = defineComponent('Orbit', { radius: 0, tilt: 0, phase: 0 });

/** Writes a star's x and y. */
function place(out: Float64Array, at: number, radius: number, tilt: number, phase: number): void {
  const x = radius * Math.cos(phase);
  const y = 0.72 * radius * Math.sin(phase);
  const cos = Math.cos(tilt);
  const sin = Math.sin(tilt);
  out[at] = cos * x - sin * y;
  out[at + 1] = sin * x + cos * y;
}

export const orbit = defineSystem({
  name: 'orbit',
  writes: ['Transform', Orbit],
  // Called once for each shard of the entities, on any thread.
  run({ Transform, Orbit: { radius, tilt, phase } }, entities, dt): void {
    for (const entity of entities) {
      phase[entity] -= (1.5 * dt) / (1 + radius[entity]);
      place(Transform.position, 3 * entity, radius[entity], tilt[entity], phase[entity]);
    }
  },
});

interface Star {
  color: Vec3;
  position: Vec3;
  path: { radius: number; tilt: number; phase: number };
}

const jitter = (): number => Math.random() - Math.random();

/** A star that has this fraction of the others inside its orbit. */
export function star(fraction: number): Star {
  const radius = -6 * Math.log(1 - 0.9 * fraction ** 0.75);
  const tilt = 0.55 * radius + 0.3 * jitter();
  const phase = 2 * Math.PI * Math.random();
  const xy = new Float64Array(2);
  place(xy, 0, radius, tilt, phase);
  const warmth = Math.exp(-((radius / 4.5) ** 1.5));
  const light = 0.8 + 0.2 * jitter();
  return {
    color: [
      light * (0.35 + 0.65 * warmth ** 0.5),
      light * (0.6 + 0.25 * warmth ** 3),
      light * (1 - 0.65 * warmth),
    ],
    position: [xy[0], xy[1], jitter() * (0.2 + warmth ** 4)],
    path: { radius, tilt, phase },
  };
}
