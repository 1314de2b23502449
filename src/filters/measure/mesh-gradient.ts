/** Gradients from the shape functions of explicit cells. */
import type { CellBuffer } from '../../cells/cell-buffer.ts';
import { elementOf } from '../../cells/elements/catalog.ts';
import { centerSubId, fieldDerivatives, parametricCenter } from '../../cells/mapping.ts';
import { floatScratch } from '../../cells/vectors.ts';
import { buildLinks, type Links } from '../../data/links.ts';
import { defineKernel } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { CellReader, type Geometry } from './geometry.ts';
import type { GradientField } from './lattice-gradient.ts';

/** For each cell type, 1 if one gradient, that at its centre, serves all its points. */
const IS_UNIFORM = Uint8Array.from({ length: 256 }, (_, type) => {
  const { form, domain } = elementOf(type);
  return Number(
    form === 'free' || (form === 'flat' && domain.corners.length === 3 * domain.dimension + 3),
  );
});

const DIMENSIONS = Uint8Array.from({ length: 256 }, (_, type) => elementOf(type).domain.dimension);

/** How far towards the centre to look, where a corner is singular, as a pyramid's apex is. */
const RETREAT = 1e-3;

const valueScratch = floatScratch();
const place = new Float64Array(3);

function derive(
  cell: CellBuffer,
  field: GradientField,
  p: Float64Array,
  subId: number,
  out: Float64Array,
): boolean {
  const { values, components } = field;
  const own = valueScratch(components * cell.size);
  for (let i = 0; i < cell.size; i++) {
    for (let c = 0; c < components; c++)
      own[components * i + c] = values[components * cell.ids[i] + c];
  }
  return cell.size > cell.dimension && fieldDerivatives(cell, p, own, components, out, subId);
}

function deriveAtPoint(
  cell: CellBuffer,
  field: GradientField,
  point: number,
  out: Float64Array,
): boolean {
  const { element, ids, size, dimension } = cell;
  const center = parametricCenter(cell);
  let corner = 0;
  while (corner < size && ids[corner] !== point) corner++;
  if (element.form === 'pieces')
    return derive(cell, field, center, Math.min(corner, size - dimension - 1), out);
  if (corner === size) return derive(cell, field, center, 0, out);
  const corners = element.parametricCoords?.(cell) ?? element.domain.corners;
  for (let k = 0; k < 3; k++) place[k] = corners[3 * corner + k];
  if (derive(cell, field, place, 0, out)) return true;
  for (let k = 0; k < 3; k++) place[k] += RETREAT * (center[k] - place[k]);
  return derive(cell, field, place, 0, out);
}

interface CenterArgs extends Geometry, GradientField {
  /** If given, only uniform cells are derived, and each that has a gradient is marked here. */
  derived: Uint8Array | undefined;
}

const deriveAtCenters = defineKernel('deriveAtCenters', (args: CenterArgs, start, end) => {
  const { derived, gradients } = args;
  const reader = new CellReader(args);
  const one = new Float64Array(3 * args.components);
  for (let id = start; id < end; id++) {
    if (derived && !IS_UNIFORM[reader.cursor.moveTo(id).type]) continue;
    const cell = reader.read(id);
    const found = derive(cell, args, parametricCenter(cell), centerSubId(cell), one);
    if (derived) derived[id] = Number(found);
    if (found) for (let k = 0; k < one.length; k++) gradients[one.length * id + k] = one[k];
  }
});

interface PointArgs extends Geometry, GradientField {
  links: Links;
  derived: Uint8Array;
  centerGradients: Float64Array;
}

const deriveAtPoints = defineKernel('deriveAtPoints', (args: PointArgs, start, end) => {
  const { links, derived, centerGradients, gradients } = args;
  const reader = new CellReader(args);
  const width = 3 * args.components;
  const one = new Float64Array(width);
  for (let point = start; point < end; point++) {
    const highest = highestDimension(reader, links, point);
    let count = 0;
    for (let i = links.offsets[point]; i < links.offsets[point + 1]; i++) {
      const id = links.cells[i];
      const { type } = reader.cursor.moveTo(id);
      const isUniform = IS_UNIFORM[type] === 1;
      if (DIMENSIONS[type] < highest) continue;
      if (!(isUniform ? derived[id] : deriveAtPoint(reader.read(id), args, point, one))) continue;
      for (let k = 0; k < width; k++)
        gradients[width * point + k] += isUniform ? centerGradients[width * id + k] : one[k];
      count++;
    }
    for (let k = 0; count > 1 && k < width; k++) gradients[width * point + k] /= count;
  }
});

function highestDimension({ cursor }: CellReader, links: Links, point: number): number {
  let highest = 0;
  for (let i = links.offsets[point]; i < links.offsets[point + 1] && highest < 3; i++) {
    highest = Math.max(highest, DIMENSIONS[cursor.moveTo(links.cells[i]).type]);
  }
  return highest;
}

interface AverageArgs extends Geometry {
  links: Links;
  components: number;
  onCells: Float64Array;
  onPoints: Float64Array;
}

const averageForGradient = defineKernel('averageForGradient', (args: AverageArgs, start, end) => {
  const { links, components, onCells, onPoints } = args;
  const reader = new CellReader(args);
  for (let point = start; point < end; point++) {
    const highest = highestDimension(reader, links, point);
    for (let c = 0; c < components; c++) {
      let sum = 0;
      let count = 0;
      for (let i = links.offsets[point]; i < links.offsets[point + 1]; i++) {
        if (DIMENSIONS[reader.cursor.moveTo(links.cells[i]).type] < highest) continue;
        sum += onCells[components * links.cells[i] + c];
        count++;
      }
      onPoints[components * point + c] = count > 0 ? sum / count : 0;
    }
  }
});

/**
 * A point gets the mean of the gradients there of its cells of the highest dimension. A cell gets
 * the gradient at its centre of the field averaged onto the points.
 */
export function deriveOnMesh(
  workspace: Workspace,
  geometry: Geometry,
  { pointCount, cellCount }: { pointCount: number; cellCount: number },
  field: GradientField,
  association: 'point' | 'cell',
): void {
  const { components } = field;
  const links = buildLinks(geometry.cells, pointCount, workspace.scratch);
  if (association === 'cell') {
    const onPoints = workspace.scratch(Float64Array, components * pointCount);
    const average = { ...geometry, links, components, onCells: field.values, onPoints };
    workspace.run(averageForGradient, average, pointCount);
    workspace.run(
      deriveAtCenters,
      { ...geometry, ...field, values: onPoints, derived: undefined },
      cellCount,
    );
    return;
  }
  const derived = workspace.scratch(Uint8Array, cellCount);
  const centerGradients = workspace.scratch(Float64Array, 3 * components * cellCount);
  workspace.run(
    deriveAtCenters,
    { ...geometry, ...field, gradients: centerGradients, derived },
    cellCount,
  );
  workspace.run(
    deriveAtPoints,
    { ...geometry, ...field, links, derived, centerGradients },
    pointCount,
  );
}
