import type { Pixels } from '../../../src/gpu/read-back.ts';
import { compositeLayers, type Layer, mergeLayers } from '../../compositing/layer.ts';
import type { Communicator } from '../controller/communicator.ts';

/** Collective. On rank 0, the picture of all ranks' layers, which are merged in a binary tree. */
export function compositeRanks(ranks: Communicator, layer: Layer): Pixels | undefined {
  const merged = ranks.reduce(layer, mergeLayers);
  return merged && compositeLayers([merged]);
}
