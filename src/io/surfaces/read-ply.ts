import {
  type FloatArray,
  isFloatArray,
  type NumberArray,
  STORAGE,
} from '../../data/array-types.ts';
import type { Role } from '../../data/attributes.ts';
import { DataArray } from '../../data/data-array.ts';
import { PolyData } from '../../data/meshes.ts';
import { quote } from '../../errors.ts';
import { addArray } from '../add-array.ts';
import { NO_LISTS } from '../cell-lists.ts';
import type { Format } from '../format.ts';
import { type FileInformation, informationOf } from '../information.ts';
import type { InputFile } from '../input-file.ts';
import { polyCells } from '../join-lists.ts';
import { ListBuilder } from './number-list.ts';
import { type PlyElement, type PlyProperty, type PlyType, parsePlyHeader } from './ply-header.ts';
import { type PlyValues, plyValues } from './ply-values.ts';

/** An array, and the properties that are its components. */
interface Column {
  readonly name: string;
  readonly type: PlyType;
  readonly properties: readonly PlyProperty[];
  readonly role?: Role | 'points';
}

/** The properties that belong together, under the names that VTK gives their arrays. */
const GROUPS: readonly (readonly [name: string, role: Column['role'], properties: string])[] = [
  ['Points', 'points', 'x y z'],
  ['Normals', 'normals', 'nx ny nz'],
  ['TCoords', 'textureCoords', 'u v'],
  ['TCoords', 'textureCoords', 's t'],
  ['TCoords', 'textureCoords', 'texture_u texture_v'],
  ['RGBA', 'scalars', 'red green blue alpha'],
  ['RGB', 'scalars', 'red green blue'],
  ['RGB', 'scalars', 'diffuse_red diffuse_green diffuse_blue'],
];

function columnsOf(element: PlyElement | undefined): Column[] {
  let left = element?.properties.filter(({ lengthType }) => !lengthType) ?? [];
  const columns: Column[] = [];
  for (const [name, role, names] of GROUPS) {
    const wanted = names.split(' ');
    const properties = wanted.flatMap(
      (key) => left.find((property) => property.name.toLowerCase() === key) ?? [],
    );
    const taken =
      columns.some((column) => column.role === role) ||
      (role === 'points' && element?.name !== 'vertex');
    if (taken || properties.length < wanted.length) continue;
    const alike = properties.every(({ type }) => type === properties[0].type);
    const type =
      alike && (role !== 'points' || properties[0].type === 'float32')
        ? properties[0].type
        : 'float64';
    columns.push({ name, role, properties, type });
    left = left.filter((property) => !properties.includes(property));
  }
  return [
    ...columns,
    ...left.map((property) => ({
      name: property.name,
      type: property.type,
      properties: [property],
    })),
  ];
}

function isCorners({ name, lengthType }: PlyProperty): boolean {
  return lengthType !== undefined && /^vertex_ind(ex|ices)$/i.test(name);
}

/** Reads every row of an element, keeping the columns given and any lists of corners. */
async function readElement(
  file: InputFile,
  values: PlyValues,
  element: PlyElement,
  columns: readonly Column[],
  faces?: ListBuilder,
): Promise<DataArray[]> {
  const { count, properties } = element;
  const rowBytes = properties.reduce(
    (sum, { type, lengthType }) => sum + values.leastBytes(lengthType ?? type),
    0,
  );
  const left = file.size - values.position;
  if (count * rowBytes > left + 1) {
    file.fail(
      `${count} of the element ${quote(element.name)} cannot fit the ${left} bytes that are left; the file may be cut short`,
      values.position,
    );
  }
  const arrays = columns.map(
    ({ type, properties }) =>
      file.allocate(STORAGE[type], count * properties.length) as NumberArray,
  );
  const slots = properties.map((property) => {
    const index = columns.findIndex((column) => column.properties.includes(property));
    const siblings = columns[index]?.properties ?? [];
    return {
      type: property.type,
      lengthType: property.lengthType,
      what: `a value of type ${property.type} for ${quote(property.name)} of ${quote(element.name)}`,
      target: arrays[index] as NumberArray | undefined,
      whole: !isFloatArray(arrays[index]),
      stride: siblings.length,
      component: siblings.indexOf(property),
      list: property === properties.find(isCorners) ? faces : undefined,
    };
  });
  for (let row = 0; row < count && slots.length > 0; row++) {
    for (const { type, lengthType, what, target, whole, stride, component, list } of slots) {
      const value = values.next(lengthType ?? type, what);
      if (target) target[row * stride + component] = value;
      const fits = lengthType
        ? value === value >>> 0
        : !target || !whole || target[row * stride + component] === value;
      if (!fits) file.fail(`expected ${what}, but found ${value}`, values.position);
      if (!lengthType) continue;
      for (let i = 0; i < value; i++) {
        const item = values.next(type, what);
        if (list && item !== (item | 0))
          file.fail(`expected ${what}, but found ${item}`, values.position);
        list?.ids.push(item);
      }
      list?.endList();
    }
    if (values.hasProgress) await values.report();
  }
  return columns.map(
    ({ name, properties }, index) =>
      new DataArray({ name, values: arrays[index], components: properties.length }),
  );
}

function mainElements(
  file: InputFile,
  elements: readonly PlyElement[],
): [vertex: PlyElement, face?: PlyElement] {
  const vertex = elements.find(({ name }) => name === 'vertex');
  if (!vertex || columnsOf(vertex)[0]?.role !== 'points')
    return file.fail('expected an element "vertex" with the properties x, y and z');
  const face = elements.find(({ name, count }) => name === 'face' && count > 0);
  if (face && !face.properties.some(isCorners))
    file.fail('expected a list "vertex_indices" in the element "face"');
  return [vertex, face];
}

async function readPly(file: InputFile): Promise<PolyData> {
  const header = parsePlyHeader(file);
  const [vertex, face] = mainElements(file, header.elements);
  const values = plyValues(file, header);
  const faces = new ListBuilder(file);
  const read = new Map<PlyElement | undefined, [DataArray, Column['role']][]>();
  for (const element of header.elements) {
    const kept = element === vertex || element === face;
    const columns = kept
      ? columnsOf(element).filter(({ name, role }) => role === 'points' || file.wants(name))
      : [];
    const lists = element.properties.filter(
      (property) => property.lengthType && !isCorners(property),
    );
    for (const { name } of kept ? lists : element.count > 0 ? [element] : [])
      file.warn(`${quote(name)} is not read`);
    const arrays = await readElement(
      file,
      values,
      element,
      columns,
      element === face ? faces : undefined,
    );
    read.set(
      element,
      arrays.map((array, index) => [array, columns[index].role]),
    );
  }
  const points = read.get(vertex)?.[0][0].values as FloatArray;
  const cells = polyCells([NO_LISTS, NO_LISTS, faces.toLists()], file.allocate);
  const surface = file.build(() => new PolyData({ points, cells }));
  for (const [element, attributes] of [
    [vertex, surface.pointData],
    [face, surface.cellData],
  ] as const) {
    for (const [array, role] of read.get(element) ?? []) {
      if (role === 'points') continue;
      addArray(file, attributes, array);
      if (role) attributes.setRole(role, array.name);
    }
  }
  return surface;
}

export const format: Format = {
  read: readPly,
  async describe(file): Promise<FileInformation> {
    const [vertex, face] = mainElements(file, parsePlyHeader(file).elements);
    const [points, ...pointColumns] = columnsOf(vertex);
    const arrays = (
      [
        ['point', pointColumns],
        ['cell', columnsOf(face)],
      ] as const
    ).flatMap(([association, columns]) =>
      columns.map(({ name, type, properties }) => ({
        name,
        association,
        type,
        components: properties.length,
      })),
    );
    return informationOf({
      kind: 'polygonal',
      pointCount: vertex.count,
      cellCount: face?.count,
      pointType: points.type,
      arrays,
    });
  },
};
