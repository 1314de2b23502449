/** The linear cells. Each solid but the tetrahedron is a flat cell swept to a top or an apex. */
import { DOMAINS, type Domain } from '../domain.ts';
import type { Numbers } from '../vectors.ts';
import type { Basis, Element } from './element.ts';
import { invertBox, invertHexahedron, invertTetra } from './inverses.ts';

type Bases = Pick<Element, 'shapeFunctions' | 'shapeDerivatives'>;

function simplex(domain: Domain): Element {
  const { dimension } = domain;
  return {
    domain,
    form: 'flat',
    shapeFunctions(_, p, out): void {
      let rest = 1;
      for (let axis = 0; axis < dimension; axis++) {
        out[axis + 1] = p[axis];
        rest -= p[axis];
      }
      out[0] = rest;
    },
    shapeDerivatives(_, __, out): void {
      for (let i = 0; i < 3 * dimension + 3; i++) out[i] = 0;
      for (let axis = 0; axis < dimension; axis++) {
        out[axis] = -1;
        out[3 + 4 * axis] = 1;
      }
    },
  };
}

/** @param far The corner at r = s = 1, which is 2 in a quad and 3 in a pixel. */
function bilinear(far: number): Bases {
  const left = 5 - far;
  const write = (out: Float64Array, corner: number, byR: number, byS: number): void => {
    out[3 * corner] = byR;
    out[3 * corner + 1] = byS;
    out[3 * corner + 2] = 0;
  };
  return {
    shapeFunctions(_, p, out): void {
      out[0] = (1 - p[0]) * (1 - p[1]);
      out[1] = p[0] * (1 - p[1]);
      out[far] = p[0] * p[1];
      out[left] = (1 - p[0]) * p[1];
    },
    shapeDerivatives(_, p, out): void {
      write(out, 0, p[1] - 1, p[0] - 1);
      write(out, 1, 1 - p[1], -p[0]);
      write(out, far, p[1], p[0]);
      write(out, left, -p[1], 1 - p[0]);
    },
  };
}

/** Wachspress's rational weights on a regular polygon, which are linear along each of its edges. */
function wachspress({ planes }: Domain, count: number): Bases {
  /** Each corner's product of the depths under the sides that miss it, and its two derivatives. */
  const products = new Float64Array(3 * count);
  const totals = new Float64Array(3);
  const evaluate = (p: Numbers): void => {
    totals.fill(0);
    for (let corner = 0; corner < count; corner++) {
      let value = 1;
      let byR = 0;
      let byS = 0;
      for (let k = 1; k < count - 1; k++) {
        const at = 4 * (2 + ((corner + k) % count));
        const height = planes[at] * p[0] + planes[at + 1] * p[1] + planes[at + 3];
        byR = byR * height + value * planes[at];
        byS = byS * height + value * planes[at + 1];
        value *= height;
      }
      products[3 * corner] = value;
      products[3 * corner + 1] = byR;
      products[3 * corner + 2] = byS;
      for (let k = 0; k < 3; k++) totals[k] += products[3 * corner + k];
    }
  };
  return {
    shapeFunctions(_, p, out): void {
      evaluate(p);
      for (let corner = 0; corner < count; corner++) out[corner] = products[3 * corner] / totals[0];
    },
    shapeDerivatives(_, p, out): void {
      evaluate(p);
      for (let at = 0; at < 3 * count; at += 3) {
        const weight = products[at] / totals[0];
        out[at] = (products[at + 1] - weight * totals[1]) / totals[0];
        out[at + 1] = (products[at + 2] - weight * totals[2]) / totals[0];
      }
    },
  };
}

const baseWeights = new Float64Array(6);

/** Sweeps a base of `count` corners along t, to a top like it or to one point. */
function swept(base: Bases, count: number, end: 'top' | 'apex'): Bases {
  const hasTop = end === 'top';
  const shapeFunctions: Basis = (cell, p, out) => {
    base.shapeFunctions(cell, p, out, 0);
    out[count] = p[2];
    for (let i = 0; i < count; i++) {
      if (hasTop) out[count + i] = out[i] * p[2];
      out[i] *= 1 - p[2];
    }
  };
  const shapeDerivatives: Basis = (cell, p, out) => {
    base.shapeFunctions(cell, p, baseWeights, 0);
    base.shapeDerivatives(cell, p, out, 0);
    out[3 * count] = out[3 * count + 1] = 0;
    out[3 * count + 2] = 1;
    for (let i = 0, at = 0, top = 3 * count; i < count; i++, at += 3, top += 3) {
      if (hasTop) {
        out[top] = out[at] * p[2];
        out[top + 1] = out[at + 1] * p[2];
        out[top + 2] = baseWeights[i];
      }
      out[at] *= 1 - p[2];
      out[at + 1] *= 1 - p[2];
      out[at + 2] = -baseWeights[i];
    }
  };
  return { shapeFunctions, shapeDerivatives };
}

function prism(domain: Domain, base: Bases): Element {
  return { domain, form: 'ruled', ...swept(base, domain.corners.length / 6, 'top') };
}

function regularPrism(domain: Domain): Element {
  return prism(domain, wachspress(domain, domain.corners.length / 6));
}

export const VERTEX: Element = simplex(DOMAINS.point);
export const LINE: Element = simplex(DOMAINS.line);
export const TRIANGLE: Element = simplex(DOMAINS.triangle);
export const TETRA: Element = { ...simplex(DOMAINS.tetra), invert: invertTetra };
export const QUAD: Element = { domain: DOMAINS.square, form: 'ruled', ...bilinear(2) };
export const PIXEL: Element = {
  domain: DOMAINS.pixel,
  form: 'flat',
  ...bilinear(3),
  invert: invertBox,
};
export const VOXEL: Element = { ...prism(DOMAINS.voxel, PIXEL), form: 'flat', invert: invertBox };
export const HEXAHEDRON: Element = { ...prism(DOMAINS.cube, QUAD), invert: invertHexahedron };
export const WEDGE: Element = prism(DOMAINS.wedge, TRIANGLE);
export const PENTAGONAL_PRISM: Element = regularPrism(DOMAINS.pentagonalPrism);
export const HEXAGONAL_PRISM: Element = regularPrism(DOMAINS.hexagonalPrism);

const PYRAMID_POINTS = DOMAINS.cube.corners.slice(0, 15);

export const PYRAMID: Element = {
  domain: DOMAINS.cube,
  form: 'ruled',
  ...swept(QUAD, 4, 'apex'),
  center: Float64Array.of(0.4, 0.4, 0.2),
  parametricCoords: () => PYRAMID_POINTS,
};
