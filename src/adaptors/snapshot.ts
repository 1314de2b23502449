import type { Bounds } from '../data/bounds.ts';
import { CellType } from '../data/cell-type.ts';
import type { Cells } from '../data/cells.ts';
import type { Range } from '../data/data-array.ts';
import type { UnstructuredGrid } from '../data/meshes.ts';
import { PointLocator } from '../locators/point-locator.ts';
import { CellSearch } from './cell-search.ts';
import { type Patch, type Refinement, tessellatePatches } from './patches.ts';
import { emptyRanges, sampleBoxes, sampleRanges, widen } from './sample-mesh.ts';
import { checkSolverMesh, type SolverAttribute, type SolverMesh } from './solver-mesh.ts';
import { dimensionOf, findOpenSides, partsOf, readCorners } from './topology.ts';

/** What is derived from a solver's mesh at one tick. Each part is found when it is first needed. */
export class Snapshot {
  readonly tick: number;
  readonly corners: Cells;
  readonly #mesh: SolverMesh;
  readonly #ranges = new Map<SolverAttribute, Range[]>();
  #boxes: Float64Array | undefined;
  #bounds: Bounds | undefined;
  #openSides: Uint8Array | undefined;
  #search: CellSearch | undefined;
  #points: PointLocator | undefined;
  #whole: { key: string; grid: UnstructuredGrid } | undefined;

  constructor(mesh: SolverMesh) {
    checkSolverMesh(mesh);
    this.#mesh = mesh;
    this.tick = mesh.modifiedTick ?? 0;
    this.corners = readCorners(mesh);
  }

  get boxes(): Float64Array {
    this.#boxes ??= sampleBoxes(this.#mesh, this.corners);
    return this.#boxes;
  }

  get bounds(): Bounds {
    this.#bounds ??= this.#mesh.bounds;
    if (this.#bounds) return this.#bounds;
    const all = emptyRanges(3);
    for (const [at, value] of this.boxes.entries()) {
      if (Number.isFinite(value)) widen(all, (at % 6) & ~1, [value]);
    }
    this.#bounds = [all[0], all[1], all[2], all[3], all[4], all[5]];
    return this.#bounds;
  }

  get openSides(): Uint8Array {
    this.#openSides ??= findOpenSides(this.corners);
    return this.#openSides;
  }

  get search(): CellSearch {
    this.#search ??= new CellSearch(this.#mesh, this.corners.types, this.boxes);
    return this.#search;
  }

  get points(): PointLocator {
    if (this.#points) return this.#points;
    const points = new Float64Array(3 * this.#mesh.pointCount);
    for (let id = 0; 3 * id < points.length; id++) points.set(this.#mesh.point(id), 3 * id);
    this.#points = new PointLocator(points);
    return this.#points;
  }

  /** @param index A component, or their number for the length of the tuples. */
  range(attribute: SolverAttribute, index: number): Range {
    if (attribute.range && index < (attribute.components ?? 1)) return attribute.range(index);
    const ranges = this.#ranges.get(attribute) ?? sampleRanges(attribute, this.corners);
    this.#ranges.set(attribute, ranges);
    return ranges[index];
  }

  /** Every cell that is not empty. */
  get cellPatches(): Patch[] {
    const { types } = this.corners;
    return Array.from(types, (_, cell) => ({ cell })).filter(
      ({ cell }) => types[cell] !== CellType.Empty,
    );
  }

  /** The open faces of solids, and all other cells. */
  get skinPatches(): Patch[] {
    return this.cellPatches.flatMap(({ cell }): Patch[] => {
      const type = this.corners.types[cell];
      if (dimensionOf(type) < 3) return [{ cell }];
      const faces = [...partsOf(type, 2).keys()];
      return faces
        .filter((face) => this.openSides[cell] & (1 << face))
        .map((face) => ({ cell, face }));
    });
  }

  /** All cells as linear ones. The last result is kept, for a cut that is being dragged. */
  whole(refinement: Refinement): UnstructuredGrid {
    const key = JSON.stringify(refinement);
    if (this.#whole?.key !== key) {
      const grid = tessellatePatches(this.#mesh, this.corners, this.cellPatches, refinement);
      this.#whole = { key, grid };
    }
    return this.#whole.grid;
  }
}
