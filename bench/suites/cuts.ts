import { join } from 'node:path';
import { createScene, type Dataset, type PipelineNode, write } from 'cellwright';
import { gyroidHexahedra, gyroidImage, gyroidTetrahedra } from '../gyroid.ts';
import type { Suite } from '../row.ts';
import { limitMs, time } from '../timing.ts';
import { timeVtk } from '../vtk-peer.ts';

const PLANE = { origin: [0.5, 0.48, 0.51], normal: [0.8, 0.36, 0.48] } as const;
const LEVEL = { values: 0.1 };

const FILTERS: Readonly<Record<string, (input: PipelineNode) => PipelineNode>> = {
  surface: (input) => input.surface(),
  contour: (input) => input.contour(LEVEL),
  slice: (input) => input.slice({ ...PLANE, triangles: true }),
  clip: (input) => input.clip(PLANE),
};

const MESHES = [
  {
    name: '2M tetrahedra',
    make: gyroidTetrahedra,
    targets: { surface: 6, contour: 3, slice: 2, clip: 6 },
    tolerance: 1e-5,
  },
  {
    name: '1M hexahedra',
    make: gyroidHexahedra,
    targets: { surface: 3, contour: 3, slice: 2, clip: 6 },
    tolerance: 1e-3,
  },
  { name: '256³ image', make: () => gyroidImage(256), targets: { contour: 2.5 }, tolerance: 1e-3 },
];

/** Each run is a new node, so that no result is reused. */
async function runOnce(input: PipelineNode, filter: string): Promise<Dataset> {
  const node = FILTERS[filter](input);
  const output = await node.update();
  node.dispose();
  return output;
}

export const suite: Suite = async function* ({ folder, wants }) {
  for (const { name, make, targets, tolerance } of MESHES) {
    const wanted = Object.entries(targets).filter(([filter]) => wants(`${filter}, ${name}`));
    if (wanted.length === 0) continue;
    const mesh = make();
    const input = join(folder, mesh.kind === 'image' ? 'input.vti' : 'input.vtu');
    const ours = join(folder, 'ours.vtu');
    await write(input, mesh);
    for (const [filter, target] of wanted) {
      const [pooled, alone] = [createScene(), createScene({ workers: 0 })];
      const loaded = pooled.load(input);
      await loaded.update();
      const times = await time(() => runOnce(loaded, filter));
      const source = alone.source(mesh);
      const oneThread = await time(() => runOnce(source, filter));
      const output = await runOnce(loaded, filter);
      pooled.dispose();
      alone.dispose();
      await write(ours, output);
      yield {
        job: `${filter}, ${name}`,
        ...times,
        oneThreadMs: oneThread.ms,
        limitMs: await limitMs(mesh, output),
        ...timeVtk('cuts', { job: filter, input, ours, tolerance, ...PLANE, ...LEVEL }),
        target,
      };
    }
  }
};
