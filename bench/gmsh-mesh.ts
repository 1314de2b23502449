import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { read, UnstructuredGrid } from 'cellwright';
import { gyroidAt } from './gyroid.ts';

/** The unit cube with a bore through it. Only its tetrahedra are saved. */
const GEOMETRY = `
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Cylinder(2) = {0.5, 0.5, 0, 0, 0, 1, 0.2};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Physical Volume(1) = {3};
Mesh.MeshSizeMax = 0.0158;
`;

const FOLDER = 'node_modules/.cache/cellwright';

/** About a million tetrahedra in the order that Gmsh made them in. The file is kept between runs. */
export async function gmshTetrahedra(): Promise<UnstructuredGrid> {
  const [geometry, draft, file] = ['bored.geo', 'draft.vtk', 'bored.vtk'].map(
    (name) => `${FOLDER}/${name}`,
  );
  if (!existsSync(file)) {
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(geometry, GEOMETRY);
    execFileSync('gmsh', ['-3', '-bin', '-v', '1', geometry, '-o', draft]);
    renameSync(draft, file);
  }
  const { points, cells, pointCount } = (await read(file)) as UnstructuredGrid;
  const values = Float32Array.from({ length: pointCount }, (_, id) =>
    gyroidAt(points[3 * id], points[3 * id + 1], points[3 * id + 2]),
  );
  const mesh = new UnstructuredGrid({ points: Float32Array.from(points), cells });
  mesh.pointData.add({ name: 'gyroid', values }, 'scalars');
  return mesh;
}
