import { CellType, cellTypeInfo } from '../../data/cell-type.ts';
import type { CellBuffer } from '../cell-buffer.ts';
import { DOMAINS } from '../domain.ts';
import type { Element } from '../elements/element.ts';
import { rational } from './rational.ts';
import { isBezier, type Scheme, schemeOf } from './scheme.ts';
import { curvedEdgesOf, curvedFacesOf } from './sides.ts';
import { splitNodes } from './split-nodes.ts';

/** Finds the scheme of each cell of a type. Most cells have that of the one before. */
function schemeFinder(type: number): (cell: CellBuffer) => Scheme {
  let scheme: Scheme;
  const last = new Int32Array(4).fill(-1);
  return ({ size, degrees }) => {
    const isSame =
      size === last[3] &&
      degrees[0] === last[0] &&
      degrees[1] === last[1] &&
      degrees[2] === last[2];
    if (isSame) return scheme;
    scheme = schemeOf(type, size, degrees);
    last.set(degrees);
    last[3] = size;
    return scheme;
  };
}

/** @param corners The element of the type's corners, which has the same domain. */
export function curvedElement(type: number, corners: Element): Element {
  const scheme = schemeFinder(type);
  const element: Element = {
    domain: corners.domain,
    form: 'curved',
    scheme,
    center: centerOf(type),
    shapeFunctions: (cell, p, out) => scheme(cell).basis.weights(p, out),
    shapeDerivatives: (cell, p, out) => scheme(cell).basis.slopes(p, out),
    parametricCoords: (cell) => scheme(cell).nodes.flat(),
    edges: (cell) => curvedEdgesOf(scheme(cell)),
    faces: (cell) => curvedFacesOf(scheme(cell)),
    simplices: (cell) => splitNodes(scheme(cell), cell.ids),
  };
  if (isBezier(type)) return { ...element, ...rational(element), simplices: undefined };
  return type === CellType.CubicLine ? centered(element) : element;
}

function centerOf(type: number): Float64Array | undefined {
  if (cellTypeInfo(type)?.linearType !== CellType.Pyramid) return undefined;
  if (type === CellType.QuadraticPyramid) return Float64Array.of(6 / 13, 6 / 13, 3 / 13);
  return Float64Array.of(0.5, 0.5, 0.25);
}

/** The same line, with r from -1 to 1. */
function centered(line: Element): Element {
  const unit = new Float64Array(3);
  return {
    ...line,
    domain: DOMAINS.centeredLine,
    shapeFunctions(cell, p, out): void {
      unit[0] = (p[0] + 1) / 2;
      line.shapeFunctions(cell, unit, out, 0);
    },
    shapeDerivatives(cell, p, out): void {
      unit[0] = (p[0] + 1) / 2;
      line.shapeDerivatives(cell, unit, out, 0);
      for (let at = 0; at < 3 * cell.size; at += 3) out[at] /= 2;
    },
    parametricCoords: () => [-1, 0, 0, 1, 0, 0, -1 / 3, 0, 0, 1 / 3, 0, 0],
  };
}
