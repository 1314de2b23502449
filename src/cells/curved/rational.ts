import type { Element } from '../elements/element.ts';
import { floatScratch } from '../vectors.ts';

type Bases = Pick<Element, 'shapeFunctions' | 'shapeDerivatives'>;

const valueScratch = floatScratch();

/** Shape functions times the cell's rational weights, if it has any, over their sum. */
export function rational(plain: Bases): Bases {
  return {
    shapeFunctions(cell, p, out): void {
      const { rationalWeights: weights, size } = cell;
      plain.shapeFunctions(cell, p, out, 0);
      if (!weights) return;
      let total = 0;
      for (let i = 0; i < size; i++) total += out[i] * weights[i];
      for (let i = 0; i < size; i++) out[i] = (out[i] * weights[i]) / total;
    },
    shapeDerivatives(cell, p, out): void {
      const { rationalWeights: weights, size } = cell;
      plain.shapeDerivatives(cell, p, out, 0);
      if (!weights) return;
      const values = valueScratch(size);
      plain.shapeFunctions(cell, p, values, 0);
      let total = 0;
      for (let i = 0; i < size; i++) total += values[i] * weights[i];
      for (let k = 0; k < 3; k++) {
        let rise = 0;
        for (let i = 0; i < size; i++) rise += out[3 * i + k] * weights[i];
        for (let i = 0; i < size; i++) {
          out[3 * i + k] = (weights[i] * (out[3 * i + k] - (values[i] * rise) / total)) / total;
        }
      }
    },
  };
}
