/** Adds the given number of actors to a scene without a GPU, moves them, and prints what that took. */
import { createScene, cube, markChanged } from 'cellwright';

const count = Number(process.argv[2]);
const scene = createScene();
const box = scene.source(cube());
scene.add(box);
await scene.settled();

const idleBytes = process.memoryUsage.rss();
let peakBytes = 0;
const weigh = () => {
  peakBytes = Math.max(peakBytes, process.memoryUsage.rss() - idleBytes);
};

const started = performance.now();
const entities = Int32Array.from({ length: count }, (_, i) => {
  if (i % 1000 === 0) weigh();
  const position = [2 * (i % 1000), 2 * Math.floor(i / 1000), 0];
  return scene.add(box, { position, color: [(i % 7) / 7, 0.5, 0.5] }).entity;
});
await scene.settled();
const addMs = performance.now() - started;
weigh();

const { Transform } = scene.world.components;
const frameMs = Array.from({ length: 30 }, () => {
  const started = performance.now();
  for (let i = 0; i < count; i++) Transform.position[3 * entities[i] + 2] += 0.01;
  markChanged(scene.world, Transform, entities);
  const { actorsVisible } = scene.frame();
  if (actorsVisible !== count + 1) throw new Error(`Only ${actorsVisible} actors were in view`);
  return performance.now() - started;
});
weigh();
console.log(JSON.stringify({ addMs, frameMs, peakBytes }));
