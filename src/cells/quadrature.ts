import { DOMAINS, type Domain } from './domain.ts';

/** The Gauss-Legendre points and weights on [0, 1], by Newton's method on the polynomial. */
function gaussLegendre(count: number): [point: number, weight: number][] {
  return Array.from({ length: count }, (_, i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [before, value] = [1, x];
      for (let n = 2; n <= count; n++) {
        [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
      }
      slope = (count * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return [(1 - x) / 2, 1 / ((1 - x * x) * slope * slope)];
  });
}

const rules = new Map<Domain, Float64Array[]>();

/**
 * The r, s, t and weight of each point of a rule with `count` points along each axis, for a line, a
 * square, a cube, a simplex or a wedge. The last two are squeezed cubes.
 */
export function quadratureOf(domain: Domain, count: number): Float64Array {
  const known = rules.get(domain) ?? [];
  if (known[count]) return known[count];
  const from = domain.corners[0];
  const line = gaussLegendre(count).map(([x, by]) => [from + x * (1 - from), by * (1 - from)]);
  const along = (axis: number): number[][] => (axis < domain.dimension ? line : [[0, 1]]);
  const isTetra = domain === DOMAINS.tetra;
  const isTriangular = isTetra || domain === DOMAINS.triangle || domain === DOMAINS.wedge;
  const rule: number[] = [];
  for (const [t, byT] of along(2)) {
    const depth = isTetra ? 1 - t : 1;
    for (const [s, byS] of along(1)) {
      const width = isTriangular ? depth * (1 - s) : 1;
      for (const [r, byR] of line)
        rule.push(r * width, s * depth, t, byR * byS * byT * width * depth);
    }
  }
  known[count] = Float64Array.from(rule);
  rules.set(domain, known);
  return known[count];
}
