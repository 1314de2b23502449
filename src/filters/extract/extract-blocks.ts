import { listNames } from '../../data/attributes.ts';
import { type Block, type DataObject, MultiBlock } from '../../data/data-object.ts';
import { CellwrightError, quote } from '../../errors.ts';
import type { TreeFilterDefinition } from '../definition.ts';
import { filterFunction, type TreeFilterFunction } from '../filter-function.ts';

export interface ExtractBlocksOptions {
  /**
   * Each is a name at any depth, the index of a top block, or a path of names and indices from the
   * top, such as `'boundary/inlet'` or `'/1/0'`. Default: all.
   */
  blocks?: string | number | readonly (string | number)[];
  /** Whether to keep the other blocks. Default: false. */
  invert?: boolean;
}

interface Step {
  readonly block: Block;
  readonly index: number;
}

/** The way from the top to every block, depth first. */
function listPaths(tree: MultiBlock, above: Step[] = []): Step[][] {
  return tree.blocks.flatMap((block, index) => {
    const path = [...above, { block, index }];
    return [path, ...(block.data?.kind === 'multiblock' ? listPaths(block.data, path) : [])];
  });
}

function pathText(path: Step[]): string {
  return path.map(({ block, index }) => block.name ?? index).join('/');
}

/** A name wins over a path that reads the same. */
function findBlocks(paths: Step[][], key: string | number): Step[][] {
  if (typeof key === 'number') return paths.filter((path) => !path[1] && path[0].index === key);
  const named = paths.filter((path) => path[path.length - 1].block.name === key);
  if (named.length > 0) return named;
  const words = key.replace(/^\//, '').split('/');
  const follows = ({ block, index }: Step, depth: number): boolean =>
    words[depth] === block.name || words[depth] === String(index);
  return paths.filter((path) => path.length === words.length && path.every(follows));
}

/** `chosen` holds paths of indices, since one subtree may hang in several places. */
function prune(tree: MultiBlock, chosen: Set<string>, invert: boolean, above = ''): MultiBlock {
  const blocks = tree.blocks.flatMap((block, index): Block[] => {
    const place = `${above}/${index}`;
    if (chosen.has(place)) return invert ? [] : [block];
    if (block.data?.kind !== 'multiblock') return invert ? [block] : [];
    const data = prune(block.data, chosen, invert, place);
    return data.blocks.length > 0 ? [{ name: block.name, data }] : [];
  });
  return new MultiBlock({ blocks, fieldData: tree.fieldData, name: tree.name });
}

function run(input: DataObject, { blocks, invert = false }: ExtractBlocksOptions): MultiBlock {
  const tree =
    input.kind === 'multiblock' ? input : new MultiBlock({ blocks: [input], name: input.name });
  const paths = listPaths(tree);
  const find = (key: string | number): Step[][] => {
    const found = findBlocks(paths, key);
    if (found.length > 0) return found;
    throw new CellwrightError(
      'bad-option',
      `No block ${quote(String(key))} in ${tree.name ?? 'the dataset'}; it has ${listNames(paths.map(pathText))}`,
    );
  };
  const chosen = blocks === undefined ? paths : [blocks].flat().flatMap(find);
  const places = chosen.map((path) => path.map(({ index }) => `/${index}`).join(''));
  return prune(tree, new Set(places), invert);
}

export const extractBlocksFilter: TreeFilterDefinition<ExtractBlocksOptions, MultiBlock> = {
  name: 'extractBlocks',
  summary: 'Some blocks of a tree',
  options: {
    blocks: { kind: 'names', summary: 'Names, top indices, or paths such as a/b. Default: all' },
    invert: { kind: 'boolean', summary: 'Keep the other blocks. Default: false' },
  },
  takesTrees: true,
  needsWhole: true,
  resolve: (_, options) => ({ ...options, invert: options.invert ?? false }),
  run,
};

/** A tree of the chosen blocks and the branches that lead to them. The data is not copied. */
export const extractBlocks: TreeFilterFunction<ExtractBlocksOptions, MultiBlock> =
  filterFunction(extractBlocksFilter);
