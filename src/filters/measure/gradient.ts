import type { Dataset, FoundArray } from '../../data/dataset.ts';
import { CellwrightError, quote } from '../../errors.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { passThrough } from '../arrays/same-cells.ts';
import { type ArrayChoice, ASSOCIATION_OPTION, chooseArray } from '../choose-array.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { placeCenters } from './cell-centers.ts';
import { geometryOf, toDoubles } from './geometry.ts';
import { differenceLattice, type GradientField } from './lattice-gradient.ts';
import { deriveOnMesh } from './mesh-gradient.ts';

export interface GradientOptions extends ArrayChoice {
  /**
   * A point or cell array. Default: the active scalars, or the active vectors if a measure of flow
   * is asked for, or else the first array that fits.
   */
  array?: string;
  /** The name of the gradient's array. Default: `'gradient'`. */
  name?: string;
  /** Adds `divergence`. Default: false. */
  divergence?: boolean;
  /** Adds `vorticity`, the curl. Default: false. */
  vorticity?: boolean;
  /** Adds `qCriterion`, which is positive where rotation outweighs strain. Default: false. */
  qCriterion?: boolean;
}

/** A component of a measure of flow, from the nine derivatives of a vector that start at `at`. */
type FlowMeasure = (g: Float64Array, at: number, component: number) => number;

const FLOW_MEASURES = [
  { name: 'divergence', components: 1, of: (g, at) => g[at] + g[at + 4] + g[at + 8] },
  {
    name: 'vorticity',
    components: 3,
    of(g, at, axis): number {
      const u = (axis + 1) % 3;
      const v = (axis + 2) % 3;
      return g[at + 3 * v + u] - g[at + 3 * u + v];
    },
  },
  {
    name: 'qCriterion',
    components: 1,
    of: (g, at) =>
      -(g[at] ** 2 + g[at + 4] ** 2 + g[at + 8] ** 2) / 2 -
      (g[at + 1] * g[at + 3] + g[at + 2] * g[at + 6] + g[at + 5] * g[at + 7]),
  },
] as const satisfies readonly { name: string; components: number; of: FlowMeasure }[];

function findField(input: Dataset, options: GradientOptions): FoundArray {
  const flow = FLOW_MEASURES.find(({ name }) => options[name])?.name;
  const found = chooseArray(input, flow ? 'vectors' : 'scalars', options);
  const { name, components } = found.array;
  if (!flow || components === 3) return found;
  throw new CellwrightError(
    'bad-option',
    `The ${flow} needs an array of 3 components, and ${quote(name)} has ${components}`,
  );
}

function resolve(input: Dataset, options: GradientOptions): Required<GradientOptions> {
  const { name = 'gradient', divergence = false, vorticity = false, qCriterion = false } = options;
  const { array, association } = findField(input, options);
  return { array: array.name, association, name, divergence, vorticity, qCriterion };
}

function differentiate(
  workspace: Workspace,
  input: Dataset,
  field: GradientField,
  association: 'point' | 'cell',
): void {
  const geometry = geometryOf(workspace, input);
  const lattice = geometry.cells.implicit;
  if (!lattice) deriveOnMesh(workspace, geometry, input, field, association);
  else if (association === 'point') {
    const args = { ...field, points: geometry.points, dimensions: lattice.dimensions };
    workspace.run(differenceLattice, args, input.pointCount);
  } else {
    const centers = workspace.scratch(Float64Array, 3 * input.cellCount);
    workspace.run(placeCenters, { ...geometry, list: undefined, centers }, input.cellCount);
    const points = { explicit: centers, implicit: undefined };
    workspace.run(
      differenceLattice,
      { ...field, points, dimensions: lattice.cellDimensions },
      input.cellCount,
    );
  }
}

function run(workspace: Workspace, input: Dataset, options: GradientOptions): Dataset {
  const { array, association } = findField(input, options);
  const { components, tupleCount } = array;
  const values = toDoubles(workspace, array.toNumbers());
  const gradients = workspace.scratch(Float64Array, 3 * values.length).fill(0);
  differentiate(workspace, input, { values, components, gradients }, association);

  const output = passThrough(input);
  const add = (name: string, width: number): Float32Array | Float64Array => {
    const length = width * tupleCount;
    const result =
      array.type === 'float32'
        ? workspace.allocate(Float32Array, length)
        : workspace.allocate(Float64Array, length);
    output[`${association}Data`].add({ name, components: width, values: result });
    return result;
  };
  add(options.name ?? 'gradient', 3 * components).set(gradients);
  for (const { name, components: width, of } of FLOW_MEASURES) {
    if (!options[name]) continue;
    const result = add(name, width);
    for (let i = 0; i < tupleCount; i++) {
      for (let c = 0; c < width; c++) result[width * i + c] = of(gradients, 9 * i, c);
    }
  }
  return output;
}

export const gradientFilter: FilterDefinition<GradientOptions> = {
  name: 'gradient',
  summary: 'The derivatives of an array, and the divergence, vorticity and Q-criterion of a flow',
  options: {
    array: { kind: 'anyArray', summary: 'A point or cell array. Default: the active one' },
    association: ASSOCIATION_OPTION,
    name: { kind: 'text', summary: 'The name of the new array. Default: gradient' },
    divergence: { kind: 'boolean', summary: 'Add the divergence of a vector. Default: false' },
    vorticity: { kind: 'boolean', summary: 'Add the curl of a vector. Default: false' },
    qCriterion: { kind: 'boolean', summary: 'Add the Q-criterion of a vector. Default: false' },
  },
  ghostLevels: 1,
  resolve,
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/** Adds, beside an array, the x, y and z derivatives of each of its components in turn. */
export const gradient: FilterFunction<GradientOptions, Dataset> = filterFunction(gradientFilter);
