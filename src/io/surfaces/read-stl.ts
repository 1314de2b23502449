import type { FloatArray } from '../../data/array-types.ts';
import { CellType } from '../../data/cell-type.ts';
import { PolyData } from '../../data/meshes.ts';
import { gather } from '../../filters/output/gather.ts';
import { inlineExecutor } from '../../parallel/executor.ts';
import { decodeText } from '../bytes/text.ts';
import {
  declaredTriangles,
  hasStlSize,
  STL_HEADER_BYTES,
  STL_TRIANGLE_BYTES,
} from '../detect-format.ts';
import type { Format } from '../format.ts';
import { type FileInformation, informationOf } from '../information.ts';
import type { InputFile } from '../input-file.ts';
import { describeSurface } from './describe-surface.ts';
import { NumberList, pointTypeFor } from './number-list.ts';
import { numberRows } from './number-rows.ts';
import { TextLines } from './text-lines.ts';

/** ParaView's name for the cell array that tells the solids of one file apart. */
const SOLIDS = 'STLSolidLabeling';
const NORMAL_BYTES = 12;
const TRIANGLES_PER_STEP = 2 ** 15;

export const format: Format = {
  read: readStl,
  async describe(file): Promise<FileInformation> {
    if (isText(file)) return describeSurface(await readStl(file));
    const cellCount = countTriangles(file);
    // A closed surface has half as many points as triangles.
    const guess = informationOf({
      kind: 'polygonal',
      cellCount,
      pointCount: cellCount >> 1,
      pointType: 'float32',
      arrays: [],
    });
    return { ...guess, pointCount: undefined };
  },
};

function isText({ source, textStart }: InputFile): boolean {
  const head = decodeText(source.read(textStart, 512));
  return !hasStlSize(source) && /^\s*solid/i.test(head) && !head.includes('\0');
}

function readStl(file: InputFile): Promise<PolyData> {
  return isText(file) ? readText(file) : readBinary(file);
}

/** Streaming writers leave the count at zero, so as in VTK the size of the file can overrule it. */
function countTriangles(file: InputFile): number {
  const declared =
    declaredTriangles(file.source) ??
    file.fail(`expected an STL header of ${STL_HEADER_BYTES} bytes, or the word "solid"`);
  const present = (file.size - STL_HEADER_BYTES) / STL_TRIANGLE_BYTES;
  if (present === declared) return declared;
  const flaw = `the STL header gives ${declared} triangles, but the file has room for ${Math.floor(present)}`;
  if (present < declared) file.fail(`${flaw}; it may be cut short`, STL_HEADER_BYTES - 4);
  if (declared === 0 && !Number.isInteger(present)) file.fail(flaw, STL_HEADER_BYTES - 4);
  const count = Number.isInteger(present) ? present : declared;
  file.warn(`${flaw}; ${count} are read`);
  return count;
}

async function readBinary(file: InputFile): Promise<PolyData> {
  const count = countTriangles(file);
  const corners = file.allocate(Float32Array, 9 * count);
  for (let first = 0, at = 0; first < count; first += TRIANGLES_PER_STEP) {
    const length = STL_TRIANGLE_BYTES * Math.min(TRIANGLES_PER_STEP, count - first);
    const bytes = file.source.read(STL_HEADER_BYTES + STL_TRIANGLE_BYTES * first, length);
    const view = new DataView(bytes.buffer, bytes.byteOffset, length);
    for (let start = NORMAL_BYTES; start < length; start += STL_TRIANGLE_BYTES) {
      for (let i = 0; i < 9; i++) corners[at++] = view.getFloat32(start + 4 * i, true);
    }
    await file.advance(length);
  }
  return mergeCorners(file, corners);
}

async function readText(file: InputFile): Promise<PolyData> {
  const text = new TextLines(file);
  const coordinates = new NumberList(file);
  const solids = new NumberList(file);
  const expect = (keyword: string): void => {
    if (!text.nextWord() || !text.accept(keyword)) text.refuse(`"${keyword}"`);
  };
  text.nextWord();
  text.skipLine();
  let solid = 0;
  let open = true;
  while (text.nextWord()) {
    if (text.accept('facet')) {
      // The normal is skipped unparsed: it follows from the corners, and is often nonsense.
      for (let words = 0; words < 5 && text.nextWord() && !text.accept('outer'); words++)
        text.skipWord();
      expect('loop');
      for (let i = 0; i < 9; i++) {
        if (i % 3 === 0) expect('vertex');
        text.nextWord();
        coordinates.push(text.number('a coordinate of a vertex'));
      }
      expect('endloop');
      expect('endfacet');
      solids.push(solid);
      open = true;
    } else {
      if (text.accept('solid')) solid++;
      else if (text.accept('endsolid') || text.accept('end')) open = false;
      else if (!text.accept('color')) text.refuse('"facet" or "endsolid"');
      text.skipLine();
    }
    if (text.hasProgress) await text.report();
  }
  if (open) text.refuse('"endsolid"');
  const corners = coordinates.toArray(pointTypeFor(coordinates.values));
  return mergeCorners(file, corners, solid > 0 && file.wants(SOLIDS) ? solids.values : undefined);
}

/** Joins equal corners, and drops the triangles that this collapses, as VTK does. */
function mergeCorners(file: InputFile, corners: FloatArray, solids?: Float64Array): PolyData {
  // Adding zero turns −0 into 0, so that equal numbers have equal bits.
  for (let i = 0; i < corners.length; i++) corners[i] += 0;
  const words = new Int32Array(corners.buffer, corners.byteOffset, corners.byteLength / 4);
  const { numbers, firsts } = numberRows(words, (3 * corners.BYTES_PER_ELEMENT) / 4);
  let count = 0;
  for (let i = 0; i < numbers.length; i += 3) {
    const a = numbers[i];
    const b = numbers[i + 1];
    const c = numbers[i + 2];
    if (a === b || b === c || a === c) continue;
    if (solids) solids[count] = solids[i / 3];
    if (3 * count !== i) numbers.copyWithin(3 * count, i, i + 3);
    count++;
  }
  if (3 * count < numbers.length)
    file.warn(`${numbers.length / 3 - count} triangles with two equal corners are left out`);
  const connectivity = file.allocate(Int32Array, 3 * count);
  connectivity.set(numbers.subarray(0, 3 * count));
  const offsets = file.allocate(Int32Array, count + 1);
  for (let i = 0; i <= count; i++) offsets[i] = 3 * i;
  const cells = {
    types: file.allocate(Uint8Array, count).fill(CellType.Triangle),
    offsets,
    connectivity,
  };
  const points = gather({ ...inlineExecutor, allocate: file.allocate }, corners, 3, firsts);
  const surface = new PolyData({ points, cells, trusted: true });
  if (solids)
    surface.cellData.add(
      { name: SOLIDS, values: Int32Array.from(solids.subarray(0, count)) },
      'scalars',
    );
  return surface;
}
