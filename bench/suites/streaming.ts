import { join } from 'node:path';
import { write } from 'cellwright';
import { command } from '../command.ts';
import { gyroidTetrahedra } from '../gyroid.ts';
import type { Suite } from '../row.ts';

const PIECES = 16;
/** 161³ points make 20,480,000 tetrahedra. */
const SIZE = 161;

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
