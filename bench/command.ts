import { execFileSync } from 'node:child_process';

/** Runs in the command's process. Linux counts the parent's memory in `maxRSS`, but not in VmHWM. */
const PRINT_PEAK = `
  import { existsSync, readFileSync } from 'node:fs';
  process.on('exit', () => {
    const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
    console.log(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
  });`;

/** The time and the greatest resident memory of a whole process, with Node and the workers. */
export function command(...args: string[]): { ms: number; peakBytes: number } {
  const probe = `data:text/javascript,${encodeURIComponent(PRINT_PEAK)}`;
  const started = performance.now();
  const printed = execFileSync(process.execPath, ['--import', probe, 'dist/node/cli.js', ...args]);
  return {
    ms: performance.now() - started,
    peakBytes: 1024 * Number(String(printed).trim().split('\n').at(-1)),
  };
}

let idleBytes: number | undefined;

/** How much more memory a command takes than one that opens a small file. */
export function peakOfCommand(...args: string[]): number {
  idleBytes ??= command('info', 'samples/bracket.vtu').peakBytes;
  return command(...args).peakBytes - idleBytes;
}
