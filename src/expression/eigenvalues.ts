const MOST_SWEEPS = 16;

const diagonal = new Float64Array(3);
/** Entry `p` couples the axes `p` and `p + 1`: xy, yz, zx. */
const coupling = new Float64Array(3);

/**
 * The eigenvalues of a symmetric tensor (xx, yy, zz, xy, yz, xz), greatest first, in an array that
 * the next call reuses. Jacobi's rotations keep every digit where two of them are equal, as under
 * uniaxial stress; the cubic's closed form loses half.
 */
export function eigenvalues(tensor: Float64Array): Float64Array {
  let size = 0;
  for (let p = 0; p < 3; p++) {
    diagonal[p] = tensor[p];
    coupling[p] = tensor[3 + p];
    size += Math.abs(diagonal[p]) + Math.abs(coupling[p]);
  }
  if (!Number.isFinite(size)) return diagonal.fill(NaN);
  const negligible = size * Number.EPSILON * 0.25;
  for (let turn = 0, settled = 0; settled < 3 && turn < 3 * MOST_SWEEPS; turn++) {
    if (Math.abs(coupling[turn % 3]) <= negligible) settled++;
    else {
      rotate(turn % 3);
      settled = 1;
    }
  }
  order(0);
  order(1);
  order(0);
  return diagonal;
}

/** Turns in the plane of axis `p` and the next, until they are no longer coupled. */
function rotate(p: number): void {
  const q = (p + 1) % 3;
  const r = (p + 2) % 3;
  const cotangent = (diagonal[q] - diagonal[p]) / (2 * coupling[p]);
  const tangent =
    (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
  const cosine = 1 / Math.sqrt(tangent * tangent + 1);
  const rp = coupling[r];
  const qr = coupling[q];
  diagonal[p] -= tangent * coupling[p];
  diagonal[q] += tangent * coupling[p];
  coupling[p] = 0;
  coupling[r] = cosine * (rp - tangent * qr);
  coupling[q] = cosine * (qr + tangent * rp);
}

function order(i: number): void {
  const first = diagonal[i];
  if (first >= diagonal[i + 1]) return;
  diagonal[i] = diagonal[i + 1];
  diagonal[i + 1] = first;
}
