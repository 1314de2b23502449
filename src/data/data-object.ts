import { CellwrightError, quote } from '../errors.ts';
import { Attributes, type AttributesInit, listNames } from './attributes.ts';
import { type Bounds, centerOfBounds, EMPTY_BOUNDS, unionOfBounds, type Vec3 } from './bounds.ts';
import { type Dataset, isDataset } from './dataset.ts';

/** Anything that a file or a pipeline node can hold. `kind` tells them apart. */
export type DataObject = Dataset | MultiBlock | FieldObject;

export interface FieldObjectInit {
  fieldData?: AttributesInit;
  /** What error messages call the object, such as the name of its file. */
  name?: string;
}

/** Arrays without any geometry, such as a table of solver residuals. */
export class FieldObject {
  readonly kind = 'field';
  readonly fieldData: Attributes;
  name: string | undefined;

  constructor({ fieldData, name }: FieldObjectInit = {}) {
    this.fieldData = new Attributes('field', undefined, fieldData);
    this.name = name;
  }
}

/** One child of a multi-block dataset. An empty block has no data. */
export interface Block {
  readonly name?: string;
  readonly data?: DataObject;
}

export interface MultiBlockInit extends FieldObjectInit {
  /** Default: none. */
  blocks?: Iterable<Block | DataObject>;
}

/** A tree of datasets, such as the parts of an assembly or the patches of a flow domain. */
export class MultiBlock {
  readonly kind = 'multiblock';
  readonly blocks: readonly Block[];
  readonly fieldData: Attributes;
  name: string | undefined;

  constructor(init: MultiBlockInit | readonly (Block | DataObject)[] = {}) {
    const {
      blocks = [],
      fieldData,
      name,
    } = isList(init) ? ({ blocks: init } as MultiBlockInit) : init;
    this.blocks = Array.from(blocks, toBlock);
    this.fieldData = new Attributes('field', undefined, fieldData);
    this.name = name;
  }

  /** Every dataset in the tree, depth first. */
  get datasets(): Dataset[] {
    return this.blocks.flatMap(({ data }) => (data ? datasetsOf(data) : []));
  }

  /** The sum over all datasets. */
  get pointCount(): number {
    return this.datasets.reduce((sum, { pointCount }) => sum + pointCount, 0);
  }

  /** The sum over all datasets. */
  get cellCount(): number {
    return this.datasets.reduce((sum, { cellCount }) => sum + cellCount, 0);
  }

  get bounds(): Bounds {
    return this.datasets.map(({ bounds }) => bounds).reduce(unionOfBounds, EMPTY_BOUNDS);
  }

  get center(): Vec3 {
    return centerOfBounds(this.bounds);
  }

  /** The data of a direct child, by index or by name. An empty block has none. */
  block(key: number | string): DataObject | undefined {
    const { blocks } = this;
    const found = typeof key === 'number' ? blocks[key] : blocks.find(({ name }) => name === key);
    if (found) return found.data;
    const names = listNames(blocks.map(({ name }, index) => name ?? String(index)));
    throw new CellwrightError(
      'bad-option',
      `No block ${quote(String(key))} in ${this.name ?? 'the dataset'}; it has ${names}`,
    );
  }

  /** A tree of the same shape and names, with each dataset replaced. */
  map(replace: (dataset: Dataset) => DataObject | undefined): MultiBlock {
    const blocks = this.blocks.map(({ name, data }) => {
      if (isDataset(data)) return { name, data: replace(data) };
      return { name, data: data?.kind === 'multiblock' ? data.map(replace) : data };
    });
    return new MultiBlock({ blocks, fieldData: this.fieldData, name: this.name });
  }
}

export function isDataObject(value: unknown): value is DataObject {
  return isDataset(value) || value instanceof MultiBlock || value instanceof FieldObject;
}

/** The object itself if it is a dataset, or else the datasets in it. */
export function datasetsOf(data: DataObject): Dataset[] {
  if (data.kind === 'field') return [];
  return data.kind === 'multiblock' ? data.datasets : [data];
}

function isBlockKey(key: string): boolean {
  return key === 'name' || key === 'data';
}

const isList: (value: unknown) => value is readonly unknown[] = Array.isArray;

function toBlock(block: Block | DataObject, index: number): Block {
  if (isDataObject(block)) return { name: block.name, data: block };
  if (
    typeof block === 'object' &&
    block &&
    (block.data === undefined ? Object.keys(block).every(isBlockKey) : isDataObject(block.data))
  ) {
    return { name: block.name, data: block.data };
  }
  throw new CellwrightError('bad-data', `Block ${index} must be a dataset, or { name, data }`);
}
