import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { write } from 'cellwright';
import { gyroidTetrahedra } from '../gyroid.ts';
import type { Suite } from '../row.ts';

const PIECES = 16;
/** 161³ points make 20,480,000 tetrahedra. */
const SIZE = 161;

/** Runs in the command's process. Linux counts the parent's memory in `maxRSS`, but not in VmHWM. */
const PRINT_PEAK = `
  import { existsSync, readFileSync } from 'node:fs';
  process.on('exit', () => {
    const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
    console.log(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
  });`;

/** The time and the greatest resident memory of a whole process, with Node and the workers. */
function command(...args: string[]): { ms: number; peakBytes: number } {
  const probe = `data:text/javascript,${encodeURIComponent(PRINT_PEAK)}`;
  const started = performance.now();
  const kilobytes = execFileSync(process.execPath, [
    '--import',
    probe,
    'dist/node/cli.js',
    ...args,
  ]);
  return { ms: performance.now() - started, peakBytes: 1024 * Number(kilobytes) };
}

export const suite: Suite = async function* ({ folder, wants }) {
  const job = `contour a file of ${PIECES} pieces, streaming`;
  if (!wants(job)) return;
  const file = join(folder, 'pieces.pvtu');
  await write(file, gyroidTetrahedra(SIZE), { pieces: PIECES, compression: 'none' });
  const args = ['run', file, 'contour values=0.3', '-o', join(folder, 'contour.pvtu')];
  const whole = command(...args);
  yield { job: `contour a file of ${PIECES} pieces, whole`, ...whole };
  yield { job, ...command(...args, '--pieces', String(PIECES)), budgetBytes: whole.peakBytes / 4 };
};
