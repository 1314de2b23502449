import { type DataObject, isDataObject } from '../../src/data/data-object.ts';
import { CellwrightError } from '../../src/errors.ts';
import { stepOf } from '../../systems/pipeline/run-step.ts';
import { PipelineNode } from '../pipeline-node.ts';
import { encodeEnds, type SavedFile, type SavedNode } from './saved-scene.ts';

export type AnyNode = PipelineNode<object, DataObject>;

export function refuseToSave(what: string, wayOut: string): never {
  throw new CellwrightError('unsupported', `A saved scene cannot hold ${what}; ${wayOut}`);
}

function refuseData(): never {
  return refuseToSave('a dataset that is only in memory', 'write it to a file, and load that');
}

/** Collects nodes in their saved form, each after its inputs. */
export class NodeList {
  readonly nodes: SavedNode[] = [];
  readonly #ids = new Map<AnyNode, string>();
  readonly #fileOf: (node: AnyNode) => Omit<SavedFile, 'id'> | undefined;

  /** @param fileOf Tells which file a node stands for, if any. */
  constructor(fileOf: (node: AnyNode) => Omit<SavedFile, 'id'> | undefined) {
    this.#fileOf = fileOf;
  }

  /** Lists the node, unless it is listed already, and gives its id. */
  idOf(node: AnyNode): string {
    const known = this.#ids.get(node);
    if (known) return known;
    const file = this.#fileOf(node);
    const body = file ?? this.#describe(node);
    const id = `${file ? 'file' : node.kind}${this.nodes.length + 1}`;
    this.nodes.push({ id, ...body } as SavedNode);
    this.#ids.set(node, id);
    return id;
  }

  #describe(node: AnyNode): object {
    const { kind, input } = node;
    const step = stepOf(node.context.world, node.entity);
    if (!('home' in step)) return refuseData();
    if (step.home !== 'catalog') {
      refuseToSave(`the code of ${kind}`, 'write its result to a file, and load that');
    }
    const head = input ? { filter: kind, input: this.idOf(input) } : { source: kind };
    const toPlain = (value: unknown, option: string): unknown => {
      if (value instanceof PipelineNode) return this.idOf(value);
      if (isDataObject(value)) refuseData();
      if (typeof value === 'function') {
        refuseToSave(`a function, as the ${option} of ${kind} is`, 'give an expression as text');
      }
      return Array.isArray(value) ? value.map((item) => toPlain(item, option)) : value;
    };
    const options = Object.entries(node.options).map(([name, value]) => [
      name,
      toPlain(value, name),
    ]);
    return { ...head, options: encodeEnds(Object.fromEntries(options)) };
  }
}
