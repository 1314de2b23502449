import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { formatTable, type Row, type Suite } from './row.ts';

const suites = import.meta.glob<Suite>('./suites/*.ts', { eager: true, import: 'suite' });
const words = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'cellwright-bench-'));
const wants = (job: string): boolean =>
  words.length === 0 || words.some((word) => job.includes(word));

const rows: Row[] = [];
for (const suite of Object.values(suites)) {
  try {
    for await (const row of suite({ folder, wants })) {
      console.error(formatTable([row]).split('\n').at(-1));
      rows.push(row);
    }
  } catch (error) {
    // The other suites take too long to lose.
    console.error(error);
    process.exitCode = 1;
  }
}
rmSync(folder, { recursive: true });
const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, ${memory}, Node ${process.version}\n`,
);
console.log(formatTable(rows));
