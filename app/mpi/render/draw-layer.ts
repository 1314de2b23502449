import { createRequire } from 'node:module';
import { join } from 'node:path';
import { bytesOf, numericTypeOf, type TypedArray } from '../../../src/data/array-types.ts';
import { CellwrightError } from '../../../src/errors.ts';
import { mapTypedArrays } from '../../../src/parallel/shared-memory.ts';
import { withPage } from '../../cli/render.ts';
import type { Layer } from '../../compositing/layer.ts';
import type { LayerPage, LayerRequest } from './layer-page.ts';

/** A browser takes only so much in one message. */
const UPLOAD_BYTES = 2 ** 22;

/** Draws in a browser of this rank's own, which is fed through its pipe and needs no port. */
export async function drawLayer(request: LayerRequest): Promise<Layer> {
  const arrays: TypedArray[] = [];
  const actors = mapTypedArrays(request.actors, (values) => Int32Array.of(arrays.push(values) - 1));
  const worker = createRequire(import.meta.url).resolve('#node-worker');
  const layer = await withPage(async (page) => {
    await page.addScriptTag({ path: join(worker, '../../layer/page.js'), type: 'module' });
    await page.waitForFunction(() => 'drawLayer' in globalThis);
    for (const values of arrays) {
      const [type, length, all] = [numericTypeOf(values), values.length, bytesOf(values)];
      for (let offset = 0; offset === 0 || offset < all.length; offset += UPLOAD_BYTES) {
        const part = { type, length, offset, bytes: all.slice(offset, offset + UPLOAD_BYTES) };
        await page.evaluate((given) => (globalThis as unknown as LayerPage).upload(given), part);
      }
    }
    const draw = (given: unknown): ReturnType<LayerPage['drawLayer']> =>
      (globalThis as unknown as LayerPage).drawLayer(given as LayerRequest);
    return page.evaluate(draw, { ...request, actors } as unknown);
  });
  if ('error' in layer) throw new CellwrightError(...layer.error);
  return layer;
}
