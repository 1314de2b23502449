import type { DataObject } from '../../src/data/data-object.ts';
import { createScene } from '../scene.ts';
import { type AnyNode, addStep, type Step } from '../viewer/steps.ts';
import { printWarning, showStatus } from './terminal.ts';

/** Reads a file and runs the steps on it, in workers. */
export async function compute(
  file: string,
  steps: readonly Step[],
  workers: number | undefined,
): Promise<DataObject> {
  const scene = createScene({ workers });
  scene.on('warning', printWarning);
  scene.on('progress', (fraction, { kind }) =>
    showStatus(`${kind} ${Math.round(100 * fraction)}%`),
  );
  try {
    return await steps.reduce<AnyNode>(addStep, scene.load<DataObject>(file)).update();
  } finally {
    scene.dispose();
    showStatus('');
  }
}
