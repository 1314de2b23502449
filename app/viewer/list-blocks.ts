import type { DataObject, MultiBlock } from '../../src/data/data-object.ts';

export interface BlockSummary {
  /** The names from the top of the tree down to it. A block without one has its index. */
  path: string[];
  /** None for an empty block. */
  kind?: DataObject['kind'];
  pointCount?: number;
  cellCount?: number;
}

/** Every block of a tree, depth first. */
export function listBlocks({ blocks }: MultiBlock, above: string[] = []): BlockSummary[] {
  return blocks.flatMap(({ name, data }, index) => {
    const path = [...above, name || String(index)];
    const { pointCount, cellCount } = data?.kind === 'field' || !data ? ({} as BlockSummary) : data;
    const below = data?.kind === 'multiblock' ? listBlocks(data, path) : [];
    return [{ path, kind: data?.kind, pointCount, cellCount }, ...below];
  });
}

/** What `extractBlocks` calls each dataset of a tree. One that has no name goes with its top block. */
export function leafKeys({ blocks }: MultiBlock): (string | number)[] {
  return blocks.flatMap(({ name, data }, index) => {
    if (!name) return index;
    const below = data?.kind === 'multiblock' ? leafKeys(data) : [];
    const isNamed = below.length > 0 && below.every((key) => typeof key === 'string');
    return isNamed ? below.map((key) => `${name}/${key}`) : name;
  });
}
