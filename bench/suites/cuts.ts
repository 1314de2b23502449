import { basename, join } from 'node:path';
import { type Dataset, read, write } from 'cellwright';
import { peakOfCommand } from '../command.ts';
import { type CutJob, DRAG, LEVEL, PLANE, stepOf } from '../cut-jobs.ts';
import { gmshTetrahedra } from '../gmsh-mesh.ts';
import { gyroidHexahedra, gyroidImage, gyroidTetrahedra } from '../gyroid.ts';
import { startCellwright } from '../own-process.ts';
import { bundlePage, inPage } from '../page.ts';
import type { Bench, Row, Suite } from '../row.ts';
import { limitMs, race } from '../timing.ts';
import { timeVtkJsContour } from '../vtk-js-peer.ts';
import { raceVtk } from '../vtk-peer.ts';

interface Mesh {
  name: string;
  make(): Dataset | Promise<Dataset>;
  targets: Partial<Record<CutJob, number>>;
  /** How far our area or volume may be from VTK's, which splits hexahedra another way. */
  tolerance: number;
  tenfold?: Pick<Mesh, 'name' | 'make'>;
}

const TARGETS = { surface: 6, contour: 3, 'first slice': 2, 'further slice': 5, clip: 6 };

const MESHES: Mesh[] = [
  {
    name: '2M tetrahedra',
    make: gyroidTetrahedra,
    targets: TARGETS,
    tolerance: 1e-5,
    tenfold: { name: '20M tetrahedra', make: () => gyroidTetrahedra(160) },
  },
  {
    name: '1M hexahedra',
    make: gyroidHexahedra,
    targets: { ...TARGETS, surface: 3 },
    tolerance: 1e-3,
  },
  { name: '1M tetrahedra from Gmsh', make: gmshTetrahedra, targets: TARGETS, tolerance: 1e-5 },
  {
    name: '256³ image',
    make: () => gyroidImage(256),
    targets: { contour: 2.5 },
    tolerance: 1e-3,
    tenfold: { name: '550³ image', make: () => gyroidImage(550) },
  },
];

async function save(folder: string, mesh: Dataset): Promise<string> {
  const file = join(folder, mesh.kind === 'image' ? 'input.vti' : 'input.vtu');
  await write(file, mesh, { compression: 'none' });
  return file;
}

function peakOf(folder: string, job: CutJob, input: string): number | undefined {
  if (job === 'further slice') return undefined;
  return peakOfCommand('run', input, stepOf(job), '-o', join(folder, 'peak.vtu'));
}

async function timeInPage(
  folder: string,
  file: string,
  jobs: CutJob[],
  isolated: boolean,
): Promise<[ms: number, cellCount: number][]> {
  const script = await bundlePage(folder, 'cuts');
  const call = `timeCuts('/data/${basename(file)}', ${JSON.stringify(jobs)})`;
  return inPage({ folder, isolated }, (page) =>
    page.evaluate(`import('${script}').then(({ timeCuts }) => ${call})`),
  );
}

async function* rowsOf({ folder, wants }: Bench, subject: Mesh): AsyncIterable<Row> {
  const { name, targets, tolerance, tenfold } = subject;
  const jobs = (Object.keys(targets) as CutJob[]).filter((job) => wants(`${job}, ${name}`));
  if (jobs.length === 0) return;
  const mesh = await subject.make();
  const [input, ours] = [await save(folder, mesh), join(folder, 'ours.vtu')];
  const isolated = await timeInPage(folder, input, jobs, true);
  const plain = await timeInPage(folder, input, jobs, false);
  const rows = new Map<CutJob, Row>();
  for (const [i, job] of jobs.entries()) {
    const raced = await raceVtk('cuts', {
      job,
      input,
      ours,
      tolerance,
      ...PLANE,
      ...LEVEL,
      ...DRAG,
    });
    const output = (await read(ours)) as Dataset;
    if (isolated[i][1] !== output.cellCount || plain[i][1] !== output.cellCount) {
      throw new Error(`The ${job} of ${name} depends on where it runs`);
    }
    const row = {
      job: `${job}, ${name}`,
      ...raced,
      peakBytes: peakOf(folder, job, input),
      isolatedPageMs: isolated[i][0],
      plainPageMs: plain[i][0],
      limitMs: await limitMs(mesh, output),
      target: targets[job],
    };
    rows.set(job, row);
    yield row;
    if (mesh.kind !== 'image') continue;
    const peer = await timeVtkJsContour(mesh, LEVEL.values, output.pointCount);
    yield { job: row.job, ms: row.ms, ...peer, target: 60 };
  }

  const grown = jobs.filter((job) => tenfold && wants(`${job}, ${tenfold.name}`));
  if (!tenfold || grown.length === 0) return;
  const large = await save(folder, await tenfold.make());
  for (const job of grown) {
    const pooled = startCellwright({ job, input: large });
    const [times] = await race([pooled]).finally(pooled.end);
    const peakBytes = peakOf(folder, job, large);
    yield { job: `${job}, ${tenfold.name}`, ...times, peakBytes, tenthOfIt: rows.get(job) };
  }
}

export const suite: Suite = async function* (bench) {
  for (const mesh of MESHES) yield* rowsOf(bench, mesh);
};
