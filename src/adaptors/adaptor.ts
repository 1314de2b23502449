import { listNames, type Role } from '../data/attributes.ts';
import { type Bounds, centerOfBounds, type Vec3 } from '../data/bounds.ts';
import { CellType } from '../data/cell-type.ts';
import { withSameGeometry } from '../data/copy.ts';
import type { Component, Range } from '../data/data-array.ts';
import { type Dataset, isDataset } from '../data/dataset.ts';
import { memorySize } from '../data/memory-size.ts';
import { PolyData, type UnstructuredGrid } from '../data/meshes.ts';
import { CellwrightError, quote } from '../errors.ts';
import { type ClipOptions, clip } from '../filters/clip.ts';
import { type ContourOptions, contour } from '../filters/contour.ts';
import { FIELD_ERROR } from '../filters/curved/curved-skin.ts';
import { copyListedCells } from '../filters/extract/copy-listed-cells.ts';
import type { ProbeOptions } from '../filters/sampling/probe.ts';
import { type SliceOptions, slice } from '../filters/slice.ts';
import { accuracyOf, CURVE_OPTIONS, type CurveOptions } from '../filters/straighten.ts';
import { checkPoint } from '../locators/arguments.ts';
import { TOLERANCE_RULE } from '../locators/tolerance.ts';
import { checkOptions, oneOf, wholeNumber } from '../options.ts';
import { inlineExecutor } from '../parallel/executor.ts';
import { withScratch } from '../parallel/scratch.ts';
import type { SourceDefinition } from '../sources/define-source.ts';
import type { OwnSurface } from '../tessellation/plan-blocks.ts';
import { sourceOf, surveySkin } from './adaptor-source.ts';
import { datasetMesh } from './dataset-mesh.ts';
import { type Refinement, tessellatePatches } from './patches.ts';
import { sampleAtPlaces } from './probe-adaptor.ts';
import { diagonalOf } from './sample-mesh.ts';
import { Snapshot } from './snapshot.ts';
import {
  type AdaptorPlace,
  isOnPoints,
  type SolverAttribute,
  type SolverMesh,
} from './solver-mesh.ts';
import {
  type AdaptorBoundary,
  type AdaptorCell,
  cellAt,
  dimensionOf,
  findBoundaries,
} from './topology.ts';

export interface AdaptorAttribute {
  readonly name: string;
  readonly centering: 'point' | 'cell' | 'boundary';
  readonly components: number;
  readonly role: Role | undefined;
  /** Default: of the only component, or else of the magnitude. */
  range(component?: Component): Range;
  /** The length of the longest tuple. */
  readonly maxNorm: number;
}

/** An estimate comes from this many cells. */
const SAMPLED_CELLS = 48;
/** The tolerance of a field that is carried along, but not followed. */
const UNWATCHED = 2 ** 256;

/**
 * A solver's own mesh and basis, with all that follows from them. What it derives is kept until the
 * mesh's `modifiedTick` changes. It runs on the calling thread.
 */
export class Adaptor {
  readonly #mesh: SolverMesh;
  #snapshot: Snapshot;

  constructor(mesh: SolverMesh) {
    this.#snapshot = new Snapshot(mesh);
    this.#mesh = mesh;
  }

  /** The adaptor of one of Cellwright's own datasets, which must then stay as it is. */
  static of(dataset: Dataset): Adaptor {
    return new Adaptor(datasetMesh(dataset));
  }

  get modifiedTick(): number {
    return this.#mesh.modifiedTick ?? 0;
  }

  get pointCount(): number {
    return this.#mesh.pointCount;
  }

  get cellCount(): number {
    return this.#mesh.cellCount;
  }

  /** How many cells have dimension 0, 1, 2 and 3. */
  get cellCounts(): number[] {
    const counts = [0, 0, 0, 0];
    for (const type of this.#now.corners.types)
      if (type !== CellType.Empty) counts[dimensionOf(type)]++;
    return counts;
  }

  /** The types that occur, in rising order. */
  get cellTypes(): CellType[] {
    return [...new Set(this.#now.corners.types)].sort((a, b) => a - b) as CellType[];
  }

  get bounds(): Bounds {
    return this.#now.bounds;
  }

  get attributes(): AdaptorAttribute[] {
    return (this.#mesh.attributes ?? []).map((attribute) => this.#describe(attribute));
  }

  attribute(name: string): AdaptorAttribute {
    const { attributes } = this;
    const found = attributes.find((attribute) => attribute.name === name);
    if (found) return found;
    const known = listNames(attributes.map((attribute) => attribute.name));
    const owner = this.#mesh.name ?? 'the adaptor';
    throw new CellwrightError(
      'unknown-array',
      `No attribute ${quote(name)} in ${owner}; it has ${known}`,
    );
  }

  /** The cells of a dimension. Default: of all. */
  *cells(dimension?: 0 | 1 | 2 | 3): Generator<AdaptorCell> {
    checkOptions('cells', { dimension: { kind: oneOf(0, 1, 2, 3) } }, { dimension });
    const { corners, cellPatches } = this.#now;
    for (const { cell } of cellPatches) {
      const own = dimensionOf(corners.types[cell]);
      if (own === (dimension ?? own)) yield cellAt(corners, cell);
    }
  }

  /** The faces (2), edges (1) or vertices (0) of the cells, each once. Default: inner ones too. */
  *boundaries(
    dimension: 0 | 1 | 2,
    options: { exteriorOnly?: boolean } = {},
  ): Generator<AdaptorBoundary> {
    const rules = {
      dimension: { kind: oneOf(0, 1, 2) },
      exteriorOnly: { kind: 'boolean' },
    } as const;
    checkOptions('boundaries', rules, { ...options, dimension: dimension ?? null });
    const { corners, openSides } = this.#now;
    for (const boundary of findBoundaries(corners, openSides, dimension)) {
      if (boundary.isExterior || !options.exteriorOnly) yield boundary;
    }
  }

  /** The position of each point, in the order of their ids. */
  *points(): Generator<Vec3> {
    for (let id = 0; id < this.pointCount; id++) {
      const point = this.#mesh.point(id);
      yield [point[0], point[1], point[2]];
    }
  }

  /** The solid that holds a point, or the nearest cell within `tolerance`: by default 1e-6 diagonals. */
  findCell(
    point: ArrayLike<number>,
    options: { tolerance?: number } = {},
  ): AdaptorPlace | undefined {
    checkOptions('findCell', { tolerance: TOLERANCE_RULE }, options);
    return this.#find(checkPoint('findCell', point), options.tolerance);
  }

  /** The id of the nearest point, if there is any. */
  findPoint(point: ArrayLike<number>): number | undefined {
    return this.#now.points.nearest(point);
  }

  /** Linear cells that follow the true shape and point attributes. */
  tessellate(options: CurveOptions = {}): UnstructuredGrid {
    const { corners, cellPatches } = this.#now;
    return tessellatePatches(
      this.#mesh,
      corners,
      cellPatches,
      this.#refinement('tessellate', options),
    );
  }

  /** About how large `tessellate` would come out, from a few cells spread over the mesh. */
  estimateSize(options: CurveOptions = {}): { cellCount: number; bytes: number } {
    const { corners, cellPatches: all } = this.#now;
    const count = Math.min(all.length, SAMPLED_CELLS);
    // Steps of the golden ratio do not fall in with the rows of a regular mesh.
    const pick = (i: number): number =>
      Math.floor((all.length * (i + ((i * 0.618034) % 1))) / count);
    const some = count < all.length ? Array.from({ length: count }, (_, i) => all[pick(i)]) : all;
    const grid = tessellatePatches(
      this.#mesh,
      corners,
      some,
      this.#refinement('estimateSize', options),
    );
    const scale = count > 0 ? all.length / count : 0;
    return {
      cellCount: Math.round(scale * grid.cellCount),
      bytes: Math.round(scale * memorySize(grid)),
    };
  }

  /** The exterior faces of solids, with their boundary attributes, and all other cells. */
  surface(options: CurveOptions = {}): PolyData {
    const { corners, skinPatches } = this.#now;
    const refinement = this.#refinement('surface', options);
    return new PolyData({ ...tessellatePatches(this.#mesh, corners, skinPatches, refinement) });
  }

  /** As the filter `contour`. */
  contour(options: ContourOptions = {}): PolyData {
    return this.#cut('contour', options, (grid) => contour(grid, options));
  }

  /** As the filter `slice`. */
  slice(options: SliceOptions = {}): PolyData {
    return this.#cut('slice', options, (grid) => slice(grid, options));
  }

  /** As the filter `clip`. */
  clip(options: ClipOptions = {}): UnstructuredGrid {
    return this.#cut('clip', options, (grid) => {
      const clipped = clip(grid, options) as UnstructuredGrid;
      if (!options.wholeCells) return clipped;
      const owners = grid.sourceCellIds as Int32Array;
      const reached = new Set(clipped.sourceCellIds?.map((id) => owners[id]));
      const kept = Int32Array.from(owners.keys()).filter((id) => reached.has(owners[id]));
      return withScratch(inlineExecutor, (workspace) =>
        copyListedCells(workspace, grid, kept),
      ) as UnstructuredGrid;
    });
  }

  /** As the filter `probe`, with values from the solver's own basis. */
  probe<Points extends Dataset = PolyData>(options: ProbeOptions<Points> = {}): Points {
    checkOptions('probe', { points: { kind: 'data' }, tolerance: TOLERANCE_RULE }, options);
    const cells = { types: CellType.Vertex, connectivity: [0] };
    const points: Dataset =
      options.points ?? new PolyData({ points: centerOfBounds(this.bounds), cells });
    if (!isDataset(points)) {
      throw new CellwrightError('bad-option', 'An adaptor is probed at one dataset, not at a tree');
    }
    const places = Array.from({ length: points.pointCount }, (_, id) =>
      this.#find(points.point(id), options.tolerance),
    );
    return sampleAtPlaces(this.#mesh, points as Points, places);
  }

  /** @internal What a node of it computes. A solver's own tessellator is left to itself. */
  get step(): {
    definition: SourceDefinition;
    surveySurface?(arrays: readonly string[]): OwnSurface;
  } {
    const surveySurface = (arrays: readonly string[]): OwnSurface => {
      const { fieldTolerance } = accuracyOf(this.bounds, {});
      const tolerances = this.#fieldTolerances((ranges, name) =>
        arrays.includes(name) ? fieldTolerance(ranges, FIELD_ERROR) : UNWATCHED,
      );
      return surveySkin(this.#mesh, this.#now, tolerances);
    };
    return { definition: sourceOf(this), ...(!this.#mesh.tessellator && { surveySurface }) };
  }

  get #now(): Snapshot {
    if (!Object.is(this.#snapshot.tick, this.modifiedTick))
      this.#snapshot = new Snapshot(this.#mesh);
    return this.#snapshot;
  }

  #find(point: Vec3, given: number | undefined): AdaptorPlace | undefined {
    if (this.cellCount === 0 || !point.every(Number.isFinite)) return undefined;
    const diagonal = diagonalOf(this.bounds);
    const tolerance = given ?? (Number.isFinite(diagonal) ? 1e-6 * diagonal : 0);
    const mesh = this.#mesh;
    return mesh.findCell
      ? mesh.findCell(point, tolerance)
      : this.#now.search.find(point, tolerance);
  }

  #describe(attribute: SolverAttribute): AdaptorAttribute {
    const { name, centering = 'point', components = 1, role } = attribute;
    const only = wholeNumber(0, components - 1);
    const range = (component: Component = components === 1 ? 0 : 'magnitude'): Range => {
      if (component === 'magnitude') return this.#now.range(attribute, components);
      checkOptions('range', { component: { kind: only } }, { component });
      return this.#now.range(attribute, component);
    };
    return {
      name,
      centering,
      components,
      role,
      range,
      get maxNorm(): number {
        return range('magnitude')[1];
      },
    };
  }

  #refinement(owner: string, options: CurveOptions): Refinement {
    const { tolerance, maxLevel, fieldTolerance } = accuracyOf(
      this.bounds,
      checkOptions(owner, CURVE_OPTIONS, options),
    );
    const fieldTolerances = this.#fieldTolerances((ranges) => fieldTolerance(ranges));
    return { tolerance, maxLevel, fieldTolerances };
  }

  #fieldTolerances(allow: (ranges: Range[], name: string) => number): number[] {
    return (this.#mesh.attributes ?? []).filter(isOnPoints).map((attribute) => {
      const length = attribute.components ?? 1;
      const ranges = Array.from({ length }, (_, k) => this.#now.range(attribute, k));
      return allow(ranges, attribute.name);
    });
  }

  #cut<Output extends Dataset>(
    owner: string,
    options: CurveOptions,
    cut: (grid: UnstructuredGrid) => Output,
  ): Output {
    const grid = this.#now.whole(
      this.#refinement(owner, { tolerance: options?.tolerance, maxLevel: options?.maxLevel }),
    );
    const output = cut(grid);
    const owners = grid.sourceCellIds as Int32Array;
    const sourceCellIds = output.sourceCellIds?.map((id) => owners[id]);
    return withSameGeometry(output, { ...output, sourceCellIds }) as Output;
  }
}
