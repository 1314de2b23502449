/** Small constant matrices, for changes of basis. */

/** Inverts by Gauss-Jordan elimination with partial pivoting. */
export function invertMatrix(matrix: readonly (readonly number[])[]): number[][] {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))]);
  for (let column = 0; column < size; column++) {
    let best = column;
    for (let i = column; i < size; i++) {
      if (Math.abs(rows[i][column]) > Math.abs(rows[best][column])) best = i;
    }
    const pivot = rows[best].map((value, _, row) => value / row[column]);
    rows[best] = rows[column];
    for (const [i, row] of rows.entries()) {
      rows[i] = i === column ? pivot : row.map((value, j) => value - row[column] * pivot[j]);
    }
  }
  return rows.map((row) => row.slice(size));
}

/** An entry this near a whole number is one, but for rounding. */
const ROUNDING = 1e-11;

/** A matrix that keeps only the entries that are not zero. */
export class SparseMatrix {
  readonly #ends: Int32Array;
  readonly #columns: Int32Array;
  readonly #entries: Float64Array;

  constructor(rows: Iterable<Iterable<number>>) {
    const [ends, columns, entries]: number[][] = [[], [], []];
    for (const row of rows) {
      let column = 0;
      for (const entry of row) {
        const whole = Math.round(entry);
        if (Math.abs(entry) > ROUNDING) {
          columns.push(column);
          entries.push(Math.abs(entry - whole) > ROUNDING ? entry : whole);
        }
        column++;
      }
      ends.push(entries.length);
    }
    this.#ends = Int32Array.from(ends);
    this.#columns = Int32Array.from(columns);
    this.#entries = Float64Array.from(entries);
  }

  /** Writes the product with a vector at every `stride` places of `out`, from `first` on. */
  apply(vector: Float64Array, out: Float64Array, first = 0, stride = 1): void {
    const ends = this.#ends;
    const columns = this.#columns;
    const entries = this.#entries;
    for (let row = 0, at = 0; row < ends.length; row++) {
      let sum = 0;
      for (const end = ends[row]; at < end; at++) sum += entries[at] * vector[columns[at]];
      out[first + stride * row] = sum;
    }
  }
}
