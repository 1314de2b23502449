/** Slow and plain measures of a dataset, which share no code with the filters. */

const words = (text) => text.split(' ').map((word) => [...word].map((c) => Number.parseInt(c, 16)));

/** Outward faces by VTK cell type. */
const FACES = {
  10: words('021 013 123 032'),
  11: words('0231 4576 0154 2673 0462 1375'),
  12: words('0321 4567 0154 1265 2376 3047'),
  13: words('012 354 0341 1452 0253'),
  14: words('0321 014 124 234 304'),
  15: words('04321 56789 0165 1276 2387 3498 4059'),
  16: words('054321 6789ab 0176 1287 2398 34a9 45ba 506b'),
};

const minus = (a, b) => a.map((value, i) => value - b[i]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) =>
  [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const mean = (points) =>
  [0, 1, 2].map((i) => points.reduce((sum, p) => sum + p[i], 0) / points.length);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const around = (list) => list.map((item, i) => [item, list[(i + 1) % list.length]]);

export const cellIds = (dataset) => Array.from({ length: dataset.cellCount }, (_, cell) => cell);

/** The point ids of a solid's faces; none for other cells. */
export function solidFaces(dataset, cell) {
  const type = dataset.cellType(cell);
  const ids = dataset.cellPointIds(cell);
  if (type !== 42) return (FACES[type] ?? []).map((face) => face.map((corner) => ids[corner]));
  const { cellOffsets, offsets, connectivity } = dataset.cells.faces;
  const faces = [];
  for (let face = cellOffsets[cell]; face < cellOffsets[cell + 1]; face++) {
    faces.push([...connectivity.subarray(offsets[face], offsets[face + 1])]);
  }
  return faces;
}

/** The point ids of a flat cell's polygons; none for other cells. */
export function polygons(dataset, cell) {
  const type = dataset.cellType(cell);
  const ids = dataset.cellPointIds(cell);
  if (type === 6) return ids.slice(2).map((id, i) => [ids[i + (i & 1)], ids[i + 1 - (i & 1)], id]);
  if (type === 8) return [[ids[0], ids[1], ids[3], ids[2]]];
  return [5, 7, 9].includes(type) ? [ids] : [];
}

/** A polygon's normal, as long as its area. */
export function areaVector(dataset, ids) {
  const points = ids.map((id) => dataset.point(id));
  const parts = around(points).map(([a, b]) => cross(minus(a, points[0]), minus(b, points[0])));
  return [0, 1, 2].map((i) => sum(parts.map((part) => part[i])) / 2);
}

/** Signed. A warped face counts as a fan round its middle, which is exact for a bilinear one. */
export function cellVolume(dataset, cell) {
  const apex = dataset.point(dataset.cellPointIds(cell)[0]);
  const cone = (ids) =>
    dot(areaVector(dataset, ids), minus(mean(ids.map((id) => dataset.point(id))), apex));
  return sum(solidFaces(dataset, cell).map(cone)) / 3;
}

export const volume = (dataset) => sum(cellIds(dataset).map((cell) => cellVolume(dataset, cell)));

export const allPolygons = (dataset) => cellIds(dataset).flatMap((cell) => polygons(dataset, cell));

export const area = (dataset) =>
  sum(allPolygons(dataset).map((ids) => Math.hypot(...areaVector(dataset, ids))));

export function length(dataset) {
  const lines = cellIds(dataset).filter((cell) => [3, 4].includes(dataset.cellType(cell)));
  const segments = lines.flatMap((cell) => around(dataset.cellPointIds(cell)).slice(0, -1));
  return sum(segments.map(([a, b]) => Math.hypot(...minus(dataset.point(a), dataset.point(b)))));
}

/** The edges of polygons that no polygon runs along the other way. A closed surface has none. */
export function openEdges(dataset) {
  const open = new Map();
  for (const [a, b] of allPolygons(dataset).flatMap(around)) {
    const key = `${Math.min(a, b)} ${Math.max(a, b)}`;
    open.set(key, (open.get(key) ?? 0) + Math.sign(b - a));
  }
  return [...open].filter(([, count]) => count !== 0).map(([key]) => key.split(' ').map(Number));
}
