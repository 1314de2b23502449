import type { Basis, Element } from './element.ts';

/** A row of simplices like `piece`, each starting one point after the last. */
export function rowOf(piece: Element): Element {
  const { domain } = piece;
  const own = new Float64Array(12);
  const spread =
    (basis: Basis, width: number): Basis =>
    (cell, p, out, subId) => {
      basis(cell, p, own, 0);
      out.fill(0, 0, width * cell.size);
      const count = width * Math.min(domain.dimension + 1, cell.size - subId);
      for (let i = 0; i < count; i++) out[width * subId + i] = own[i];
    };
  return {
    domain,
    form: 'pieces',
    shapeFunctions: spread(piece.shapeFunctions, 1),
    shapeDerivatives: spread(piece.shapeDerivatives, 3),
    parametricCoords: () => [],
  };
}
