/** Small files, put together byte by byte from the formats' specifications. */
import { deflateSync } from 'node:zlib';
import { expect } from 'vitest';
import { CellwrightError } from '../../../src/errors.ts';
import { read } from '../../../src/io/read.ts';

export const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

const ARRAYS = {
  Int8: Int8Array,
  UInt8: Uint8Array,
  Int16: Int16Array,
  UInt16: Uint16Array,
  Int32: Int32Array,
  UInt32: Uint32Array,
  Int64: BigInt64Array,
  UInt64: BigUint64Array,
  Float32: Float32Array,
  Float64: Float64Array,
};
export const XML_TYPES = Object.keys(ARRAYS);

export function typed(type, values) {
  return ARRAYS[type].from(values, type.endsWith('Int64') ? BigInt : Number);
}

export function pack(type, values, bigEndian = false) {
  const array = typed(type, values);
  const packed = Buffer.from(array.buffer);
  const size = array.BYTES_PER_ELEMENT;
  return bigEndian && size > 1 ? packed[`swap${8 * size}`]() : packed;
}

/** The header and the data of a binary XML array. A block size means zlib. */
export function payload(data, { header = 'UInt32', bigEndian = false, blockSize = 0 } = {}) {
  if (!blockSize) return [pack(header, [data.length], bigEndian), data];
  const blocks = [];
  for (let at = 0; at < data.length; at += blockSize)
    blocks.push(deflateSync(data.subarray(at, at + blockSize)));
  const sizes = [
    blocks.length,
    blockSize,
    data.length % blockSize,
    ...blocks.map(({ length }) => length),
  ];
  return [pack(header, sizes, bigEndian), bytes(...blocks)];
}

export const ascii = (type, name, values, more = '') =>
  `<DataArray type="${type}" Name="${name}" format="ascii" ${more}>${values}</DataArray>`;

export const vtkFile = (type, body, { root = '', whole = '' } = {}) =>
  `<VTKFile type="${type}" ${root}>\n<${type} ${whole}>\n${body}\n</${type}>\n</VTKFile>\n`;

export const points = (values) =>
  `<Points>${ascii('Float32', 'P', values, 'NumberOfComponents="3"')}</Points>`;

export const cells = (connectivity, offsets, types, more = '') =>
  `<Cells>${ascii('Int64', 'connectivity', connectivity)}${ascii('Int64', 'offsets', offsets)}${ascii('UInt8', 'types', types)}${more}</Cells>`;

export const tetraPiece = (pointData = ascii('Float64', 'T', '1 2 3 4'), x = 0) =>
  `<Piece NumberOfPoints="4" NumberOfCells="1">\n<PointData>\n${pointData}\n</PointData>\n${points(`${x} 0 0 ${x + 1} 0 0 ${x} 1 0 ${x} 0 1`)}\n${cells('0 1 2 3', '4', '10')}\n</Piece>`;

export const tetraVtu = (pointData?, x?) => vtkFile('UnstructuredGrid', tetraPiece(pointData, x));

/** A row of `count` image points with one array, and any appended data. */
export function imageRow(count, array, { root = '', appended = undefined, encoding = 'raw' } = {}) {
  const extent = `"0 ${count - 1} 0 0 0 0"`;
  const piece = `<Piece Extent=${extent}><PointData>${array}</PointData></Piece>`;
  const [head] = vtkFile('ImageData', piece, { root, whole: `WholeExtent=${extent}` }).split(
    '</VTKFile>',
  );
  const tail = appended
    ? [`<AppendedData encoding="${encoding}">\n _`, appended, '\n</AppendedData>']
    : [];
  return bytes(head, ...tail, '</VTKFile>');
}

export const legacy = (encoding, ...body) =>
  bytes(`# vtk DataFile Version 3.0\ntitle\n${encoding}\n`, ...body);

export const LEGACY_TETRA =
  'DATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n0 0 0 1 0 0 0 1 0 0 0 1\nCELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n10\n';

export const fileSet = (files) =>
  Object.entries(files).map(([path, data]) => ({ path, data: bytes(data) }));

export const open = (content, options = {}) => read(bytes(content), { name: 'test', ...options });

export async function openWithWarnings(content, options = {}) {
  const warnings = [];
  const data = await open(content, { ...options, onWarning: (text) => warnings.push(text) });
  return { data, warnings };
}

export const pointValues = (data, name) => [...data.pointData.require(name).values];

export const cellsOf = (data) =>
  Array.from({ length: data.cellCount }, (_, cell) => data.cellPointIds(cell));

/** Expects the library's own error, on one line. */
export async function expectRefusal(promise, message, code = 'bad-file') {
  const error = await promise.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(CellwrightError);
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain('\n');
  expect(error.code).toBe(code);
}
