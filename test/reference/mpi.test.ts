import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { area, volume } from '../geometry/measure.ts';
import { folderOfInputs, runSerially } from '../mpi/inputs.ts';
import { runJobs } from '../mpi/launch.ts';
import { runPython } from '../support/reference.ts';

test('native VTK reads what five ranks write, also where some have nothing', async () => {
  const folder = await folderOfInputs();
  const jobs = [
    ['skin.pvtp', 'seven.pvtu', 'surface'],
    ['corner.pvtp', 'mesh.vtu', 'slice normal=1,1,1 origin=0.4,0.4,0.4'],
    ['end.pvtu', 'grid.pvti', 'threshold range=5,99'],
    ['grid.pvtu', 'grid.vti', 'gradient'],
  ].map(([output, ...operands]) => ({ ranks: 5, operands, flags: { output } }));
  await runJobs(folder, jobs);
  const found = runPython(
    'test/reference/mpi.py',
    jobs.map(({ flags }) => join(folder, flags.output)),
  );
  for (const [index, { operands, flags }] of jobs.entries()) {
    const serial = await runSerially(folder, operands);
    expect(found[index]).toEqual({
      complaints: [],
      pieces: 5,
      cells: serial.cellCount,
      size: expect.closeTo((flags.output.endsWith('.pvtp') ? area : volume)(serial), 9),
      range: serial.pointData
        .require('T')
        .range()
        .map((end) => expect.closeTo(end, 12)),
    });
  }
  rmSync(folder, { recursive: true });
}, 240_000);
