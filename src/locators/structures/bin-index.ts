import { type Bins, STEP_BITS, stepAlong } from './build-bins.ts';
import { LAST_STEP, packedBoxMeets, packSteps, sideOfBox } from './packed-box.ts';
import {
  type BoxLattice,
  type CellList,
  eachRange,
  type Index,
  type Query,
  searchLattice,
} from './search.ts';

/** The box in hand, in steps. */
const span = new Int32Array(6);
const cellBox = new Float64Array(6);

/** The first step of a span that lies in the two bins from `bin` on, counted from their start. */
function lowStep(step: number, bin: number): number {
  return Math.max(step - (bin << STEP_BITS), 0);
}

function highStep(step: number, bin: number): number {
  return Math.min(step - (bin << STEP_BITS), LAST_STEP);
}

/** One tier of the bins. */
class Tier implements BoxLattice {
  readonly counts: Int32Array;
  readonly #bins: Bins;
  readonly #tier: number;
  readonly #firstBin: number;

  constructor(bins: Bins, tier: number) {
    this.#bins = bins;
    this.#tier = tier;
    this.counts = bins.tiers.subarray(4 * tier, 4 * tier + 3);
    this.#firstBin = bins.tiers[4 * tier + 3];
  }

  get isEmpty(): boolean {
    const { starts } = this.#bins;
    return starts[this.#firstBin] === starts[this.#binAt(0, 0, this.counts[2])];
  }

  /** Adds the cells that meet `span`. */
  collect(found: CellList): void {
    const { starts, cells, cellBoxes } = this.#bins;
    const tier = this.#tier;
    const x0 = span[0] >> tier;
    const x1 = span[1] >> tier;
    const y0 = span[2] >> tier;
    const y1 = span[3] >> tier;
    const z0 = span[4] >> tier;
    const z1 = span[5] >> tier;
    for (let k = Math.max((z0 >> STEP_BITS) - 1, 0); k <= z1 >> STEP_BITS; k++) {
      for (let j = Math.max((y0 >> STEP_BITS) - 1, 0); j <= y1 >> STEP_BITS; j++) {
        const row = this.#binAt(0, j, k);
        for (let i = Math.max((x0 >> STEP_BITS) - 1, 0); i <= x1 >> STEP_BITS; i++) {
          const low = packSteps(lowStep(x0, i), lowStep(y0, j), lowStep(z0, k));
          const high = packSteps(highStep(x1, i), highStep(y1, j), highStep(z1, k));
          for (let at = starts[row + i], end = starts[row + i + 1]; at < end; at++) {
            if (cellBoxes === undefined || packedBoxMeets(cellBoxes[at], low, high)) {
              found.add(cells[at]);
            }
          }
        }
      }
    }
  }

  /** @param reach How many bins the box takes in after the range. */
  boxOfRange(range: Int32Array, box: Float64Array, reach = 1): void {
    for (let axis = 0; axis < 3; axis++) {
      box[2 * axis] = this.#position(axis, range[2 * axis] << STEP_BITS);
      box[2 * axis + 1] = this.#position(axis, (range[2 * axis + 1] + 1 + reach) << STEP_BITS);
    }
  }

  visitAt(i: number, j: number, k: number, query: Query): void {
    const { starts, cells, cellBoxes } = this.#bins;
    const bin = this.#binAt(i, j, k);
    for (let at = starts[bin]; at < starts[bin + 1]; at++) {
      for (let side = 0; cellBoxes && side < 6; side++) {
        const first = (side < 2 ? i : side < 4 ? j : k) << STEP_BITS;
        const step = first + sideOfBox(cellBoxes[at], side);
        cellBox[side] = this.#position(side >> 1, step);
      }
      if (!cellBoxes || query.rank(cellBox) <= query.limit) query.visit(cells[at]);
    }
  }

  /** Whether a cell is listed in any of this tier's bins that overlap a range of the finest. */
  listsAny(range: Int32Array): boolean {
    const { starts } = this.#bins;
    const [i0, i1, j0, j1, k0, k1] = range.map((index) => index >> this.#tier);
    for (let k = k0; k <= k1; k++) {
      for (let j = j0; j <= j1; j++) {
        if (starts[this.#binAt(i0, j, k)] < starts[this.#binAt(i1 + 1, j, k)]) return true;
      }
    }
    return false;
  }

  #binAt(i: number, j: number, k: number): number {
    return this.#firstBin + i + this.counts[0] * (j + this.counts[1] * k);
  }

  #position(axis: number, step: number): number {
    const { axes } = this.#bins;
    const scale = axes[3 * axis + 1];
    const fine = Math.min(step * (1 << this.#tier), axes[3 * axis + 2] + 1);
    return axes[3 * axis] + (scale > 0 ? fine / scale : 0);
  }
}

export class BinIndex implements Index {
  readonly #bins: Bins;
  /** Those that hold cells. */
  readonly #tiers: Tier[] = [];

  constructor(bins: Bins) {
    this.#bins = bins;
    for (let number = 0; number <= bins.level; number++) {
      const tier = new Tier(bins, number);
      if (!tier.isEmpty) this.#tiers.push(tier);
    }
  }

  collect(box: Float64Array, found: CellList): void {
    const { axes } = this.#bins;
    const tiers = this.#tiers;
    for (let side = 0; side < 6; side++) span[side] = stepAlong(axes, side >> 1, box[side]);
    for (let i = 0; i < tiers.length; i++) tiers[i].collect(found);
  }

  search(query: Query): void {
    for (const tier of this.#tiers) searchLattice(tier, tier.counts, query);
  }

  eachBox(level: number, take: (box: Float64Array) => void): void {
    const finest = new Tier(this.#bins, 0);
    const box = new Float64Array(6);
    eachRange(finest.counts, 2 ** (this.#bins.level - level), (range) => {
      if (!this.#tiers.some((tier) => tier.listsAny(range))) return;
      finest.boxOfRange(range, box, 0);
      take(box);
    });
  }
}
