/** The nodes and shape functions of each kind of curved cell. */
import { CellType, cellTypeInfo } from '../../data/cell-type.ts';
import { CellwrightError } from '../../errors.ts';
import type { Numbers } from '../vectors.ts';
import { LatticeBasis, type NodalBasis } from './lattice-basis.ts';
import { type Degrees, latticeNodes, latticeSize, type Node, simplexAxesOf } from './node-order.ts';
import { degreesOfSpace, ProductBasis, times } from './product-basis.ts';

/** What all cells of one type, size and degrees have in common. */
export interface Scheme {
  readonly type: number;
  /** The linear type of the corners. */
  readonly shape: number;
  /** The parametric coordinates of each node, which range from 0 to 1 even in a cubic line. */
  readonly nodes: readonly Node[];
  readonly basis: NodalBasis;
  /** Of the least full polynomial space that holds the shape functions. */
  readonly degrees: Degrees;
}

type Recipe = (shape: number, type: number) => Omit<Scheme, 'type' | 'shape'>;

/** Whether a type's points are control points, which the cell need not pass through. */
export function isBezier(type: number): boolean {
  return type >= CellType.BezierCurve;
}

function fractionsOf(steps: readonly Node[], degrees: Degrees): Node[] {
  return steps.map((node) => node.map((step, axis) => step / (degrees[axis] || 1)));
}

function lattice(...degrees: Degrees): Recipe {
  return (shape, type) => {
    const steps = latticeNodes(shape, degrees);
    const basis = new LatticeBasis(steps, degrees, simplexAxesOf(shape), isBezier(type));
    return { nodes: fractionsOf(steps, degrees), basis, degrees };
  };
}

/** Nodes written as one word each, with a digit for the twelfths along each axis. */
function twelfths(words: string): Node[] {
  const all = words.match(/\S+/g) ?? [];
  return all.map((word) => Array.from(word, (digit) => Number.parseInt(digit, 16) / 12));
}

/** The first nodes of the quadratic lattice, and then some others. */
function spanning(space: string, others = ''): Recipe {
  return (shape) => {
    const quadratic = uniform(shape, 2);
    const further = twelfths(others);
    const count = space.split(' ').length - further.length;
    const first = count > 0 ? latticeNodes(shape, quadratic).slice(0, count) : [];
    const nodes = [...fractionsOf(first, quadratic), ...further];
    const degrees = degreesOfSpace(space, simplexAxesOf(shape));
    return { nodes, basis: new ProductBasis(nodes, space), degrees };
  };
}

function uniform(shape: number, degree: number): Degrees {
  const dimension = cellTypeInfo(shape)?.dimension ?? 0;
  return [degree, dimension > 1 ? degree : 0, dimension > 2 ? degree : 0];
}

const TRIANGLE = '1 r s rr rs ss';
const SERENDIPITY = `${TRIANGLE} rrs rss`;
const PYRAMID_NODES = '000 c00 cc0 0c0 00c 600 c60 6c0 060 006 c06 cc6 0c6';
const BUBBLE_TRIANGLE = spanning(`${TRIANGLE} rsa`, '440');

const FIXED: Readonly<Record<number, Recipe>> = {
  [CellType.QuadraticEdge]: lattice(2, 0, 0),
  [CellType.CubicLine]: lattice(3, 0, 0),
  [CellType.QuadraticTriangle]: lattice(2, 2, 0),
  [CellType.BiquadraticTriangle]: BUBBLE_TRIANGLE,
  [CellType.QuadraticLinearQuad]: lattice(2, 1, 0),
  [CellType.QuadraticQuad]: spanning(SERENDIPITY),
  [CellType.BiquadraticQuad]: lattice(2, 2, 0),
  [CellType.QuadraticTetra]: lattice(2, 2, 2),
  [CellType.QuadraticHexahedron]: spanning(`${times(SERENDIPITY, '1 t')} tt rtt stt rstt`),
  [CellType.BiquadraticQuadraticHexahedron]: spanning(times(SERENDIPITY, '1 t tt')),
  [CellType.TriquadraticHexahedron]: lattice(2, 2, 2),
  [CellType.QuadraticLinearWedge]: lattice(2, 2, 1),
  [CellType.QuadraticWedge]: spanning(`${times(TRIANGLE, '1 t')} tt rtt stt`),
  [CellType.BiquadraticQuadraticWedge]: lattice(2, 2, 2),
  [CellType.QuadraticPyramid]: spanning(
    `1 ${times('1 r s rs', 'T TT')} vrRTT usSTT rRTT-sSTT sST-sSTtuu`,
    PYRAMID_NODES,
  ),
  [CellType.TriquadraticPyramid]: spanning(
    `1 ${times('1 r s rs rRsS', 'T')} ${times(times('1 r rr', '1 s ss'), 'TT')} ${times('vrR vvrR usS uusS', 'TTT')}`,
    `${PYRAMID_NODES} 660 604 c64 6c4 064 663`,
  ),
};

/** Quadratic Lagrange cells with a node in the middle of each face and solid, by their size. */
const COMPLETED: Readonly<Record<string, Recipe>> = {
  [`${CellType.LagrangeTriangle} 7`]: BUBBLE_TRIANGLE,
  [`${CellType.LagrangeTetrahedron} 15`]: spanning(
    `${TRIANGLE} t rt st tt rsb rtb rst stb rstb`,
    '440 404 444 044 333',
  ),
  [`${CellType.LagrangeWedge} 21`]: spanning(
    times(`${TRIANGLE} rsa`, '1 t tt'),
    '440 44c 606 666 066 446',
  ),
};

const ANY_DEGREE: readonly number[] = [
  CellType.LagrangeCurve,
  CellType.LagrangeTriangle,
  CellType.LagrangeQuadrilateral,
  CellType.LagrangeTetrahedron,
  CellType.LagrangeHexahedron,
  CellType.LagrangeWedge,
  CellType.BezierCurve,
  CellType.BezierTriangle,
  CellType.BezierQuadrilateral,
  CellType.BezierTetrahedron,
  CellType.BezierHexahedron,
  CellType.BezierWedge,
];

/** The types that have a scheme. */
export const CURVED_TYPES: readonly number[] = [...Object.keys(FIXED).map(Number), ...ANY_DEGREE];

function recipeOf(type: number, shape: number, size: number, given: Numbers): Recipe | undefined {
  if (FIXED[type]) return FIXED[type];
  const shared = simplexAxesOf(shape);
  const [r, s, t] = uniform(shape, 1).map((has, axis) => has && given[axis < shared ? 0 : axis]);
  const isGiven = uniform(shape, 1).every((has, axis) => [r, s, t][axis] >= has);
  if (isGiven && latticeSize(shape, [r, s, t]) === size) return lattice(r, s, t);
  let degree = 1;
  while (latticeSize(shape, uniform(shape, degree)) < size) degree++;
  const fits = latticeSize(shape, uniform(shape, degree)) === size;
  return fits ? lattice(...uniform(shape, degree)) : COMPLETED[`${type} ${size}`];
}

const schemes = new Map<string, Scheme>();

/** @param degrees Zeros, or any that do not fit the size, stand for the same along all axes. */
export function schemeOf(type: number, size: number, degrees: Numbers): Scheme {
  const key = `${type} ${size} ${degrees[0]} ${degrees[1]} ${degrees[2]}`;
  let scheme = schemes.get(key);
  if (scheme) return scheme;
  const { name, linearType: shape = CellType.Empty } = cellTypeInfo(type) ?? {};
  const recipe = recipeOf(type, shape, size, degrees);
  if (!recipe) {
    throw new CellwrightError(
      'bad-data',
      `No ${name} of one degree has ${size} points; degrees that differ by axis go in the cell array HigherOrderDegrees`,
    );
  }
  scheme = { type, shape, ...recipe(shape, type) };
  schemes.set(key, scheme);
  return scheme;
}

/** Keeps what is derived from a scheme, which is worked out when first asked for. */
export function perScheme<T>(derive: (scheme: Scheme) => T): (scheme: Scheme) => T {
  const known = new Map<Scheme, T>();
  return (scheme) => {
    if (!known.has(scheme)) known.set(scheme, derive(scheme));
    return known.get(scheme) as T;
  };
}
