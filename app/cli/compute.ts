import type { DataObject } from '../../src/data/data-object.ts';
import { createScene, type Scene } from '../scene.ts';
import type { SceneOptions } from '../scene-options.ts';
import { type AnyNode, addStep, type Step } from '../viewer/steps.ts';
import { printWarning, showStatus } from './terminal.ts';

/** Lends a scene that reports to the terminal, and that keeps no result longer than it must. */
export async function withScene<Result>(
  { workers }: SceneOptions,
  use: (scene: Scene) => Promise<Result>,
): Promise<Result> {
  const scene = createScene({ workers, releaseData: true });
  const warned = new Set<string>();
  scene.on('warning', (message) => {
    // A piece may be read several times.
    if (!warned.has(message)) printWarning(message);
    warned.add(message);
  });
  scene.on('progress', (fraction, { kind }) =>
    showStatus(`${kind} ${Math.round(100 * fraction)}%`),
  );
  try {
    return await use(scene);
  } finally {
    scene.dispose();
    showStatus('');
  }
}

export function addSteps(input: AnyNode, steps: readonly Step[]): AnyNode {
  return steps.reduce<AnyNode>(addStep, input);
}

/** Reads a file and runs the steps on it, in workers. */
export function compute(
  file: string,
  steps: readonly Step[],
  workers: number | undefined,
): Promise<DataObject> {
  return withScene({ workers }, (scene) => addSteps(scene.load<DataObject>(file), steps).update());
}
