import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { append, sphere, transform } from '../../app/index.ts';
import { parseStep } from '../../app/viewer/parse-step.ts';
import { fileOptionsOf, findFilter } from '../../app/viewer/steps.ts';
import { MultiBlock } from '../../src/data/data-object.ts';
import { ImageGrid } from '../../src/data/grids.ts';
import { PolyData } from '../../src/data/meshes.ts';
import { mergePoints } from '../../src/filters/extract/merge-points.ts';
import { runFilter } from '../../src/filters/filter-function.ts';
import { cutPart } from '../../src/filters/pieces/cut-part.ts';
import { read } from '../../src/io/read.ts';
import { write } from '../../src/io/write.ts';
import { inlineExecutor } from '../../src/parallel/executor.ts';
import { folderWith } from '../cli/command.ts';
import { bentMesh } from '../geometry/bent-mesh.ts';
import { mixedMesh, withField } from '../geometry/mixed-mesh.ts';

/** Fields that no linear element holds exactly, so that a missing neighbour shows. */
function withFields(data) {
  withField(data, 'T', ([x, y, z]) => Math.sin(x) + 0.31 * y * y + 0.53 * z + 0.1 * x * z);
  withField(data, 'V', ([x, y, z]) => [2.1 - y, x - 1.9, 0.3 + 0.05 * z * z]);
  const values = Float64Array.from({ length: data.cellCount }, (_, id) => Math.sin(id));
  data.cellData.add({ name: 'C', values });
  data.pointData.setRole('scalars', 'T');
  data.pointData.setRole('vectors', 'V');
  data.fieldData.set('run', [7]);
  return data;
}

async function writeGridPieces(folder, grid, pieces) {
  const parts = [...new Array(pieces).keys()].map((piece) =>
    cutPart(inlineExecutor, grid, { piece, pieces, ghostLevels: 0, extent: undefined }),
  );
  for (const [piece, part] of parts.entries()) await write(join(folder, `grid_${piece}.vti`), part);
  const lines = parts.map(
    ({ extent }, piece) => `<Piece Extent="${extent.join(' ')}" Source="grid_${piece}.vti"/>`,
  );
  const whole = `WholeExtent="${grid.extent.join(' ')}" Spacing="${grid.spacing.join(' ')}" Origin="0 0 0"`;
  const index = `<VTKFile type="PImageData"><PImageData ${whole}>${lines.join('')}</PImageData></VTKFile>`;
  await writeFile(join(folder, 'grid.pvti'), index);
}

/** A new folder with data of each kind, whole and in pieces. Most fills the box from 0 to 4. */
export async function folderOfInputs() {
  const folder = folderWith({});
  const save = (name, data, options?) => write(join(folder, name), data, options);
  const mesh = withFields(mixedMesh(3, { n: 4, jitter: 0.2 }));
  const moved = (data, x) => withFields(transform(data, { translate: [x, 0, 0] }));
  const grid = withFields(new ImageGrid({ dimensions: [9, 8, 7], spacing: [0.5, 0.5, 0.625] }));
  await save('mesh.vtu', mesh);
  await save('seven.pvtu', mesh, { pieces: 7 });
  await save('two.pvtu', mesh, { pieces: 2 });
  await save('far.vtu', moved(mesh, 9));
  await save('grid.vti', grid);
  await writeGridPieces(folder, grid, 4);
  const box = mixedMesh(5, { n: 2 });
  await save('touching.vtu', withFields(append(box, { inputs: moved(box, 2) })));
  const lacking = moved(box, 7);
  lacking.pointData.delete('T');
  const inner = new MultiBlock([
    { name: 'box', data: moved(box, 4) },
    { name: 'bare', data: lacking },
  ]);
  await save(
    'tree.vtm',
    new MultiBlock([
      { name: 'grid', data: grid },
      { name: 'inner', data: inner },
    ]),
  );
  const bend = ([x, y, z]) => [x + 0.1 * y * y, y, z + 0.1 * Math.sin(x)];
  await save('curved.vtu', withFields(bentMesh(mixedMesh(2, { n: 2 }), bend)));
  const ball = withFields(
    sphere({ radius: 1.5, center: [2, 2, 2], thetaResolution: 9, phiResolution: 7 }),
  );
  await save('ball.pvtp', ball, { pieces: 3 });
  await save('cloud.vtp', withFields(new PolyData({ points: mesh.points })));
  const { offsets, connectivity } = ball.cells;
  for (let cell = 0; cell < 40; cell++)
    connectivity.subarray(offsets[cell], offsets[cell + 1]).reverse();
  await save('twisted.vtp', ball);
  return folder;
}

/** The result of one process, for a mesh whose pieces have been made one. */
export async function runSerially(folder, [file, ...texts]) {
  let data = await read(join(folder, file));
  if (/\.pvt[up]$/.test(file)) data = mergePoints(data);
  for (const { filter, options = {} } of texts.map(parseStep)) {
    const given = { ...options };
    for (const name of fileOptionsOf(filter).filter((option) => option in given)) {
      given[name] = await read(join(folder, String(given[name])));
    }
    data = runFilter(findFilter(filter), data, given, inlineExecutor);
  }
  return data;
}
