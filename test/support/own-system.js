import { defineComponent, defineSystem } from 'cellwright';

export const Motion = defineComponent('Motion', {
  velocity: [0, 0, 0],
  inWorker: { type: Uint8Array, initial: 0 },
});

const inWorker = globalThis.process
  ? (await import('node:worker_threads')).threadId > 0
  : !globalThis.document;

export const fly = defineSystem({
  name: 'fly',
  module: import.meta.url,
  writes: ['Transform', Motion],
  shardFrom: 64,
  run({ Transform, Motion }, entities, dt, { gain = 1, refuse = false } = {}) {
    if (refuse && inWorker) throw new Error('Refused');
    for (const entity of entities) {
      for (let at = 3 * entity; at < 3 * entity + 3; at++) {
        Transform.position[at] += gain * dt * Motion.velocity[at];
      }
      Motion.inWorker[entity] = Number(inWorker);
    }
    // Gives the workers time to claim a shard.
    for (const start = performance.now(); performance.now() < start + 0.2; );
  },
});
