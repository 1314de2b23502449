import { spawn } from 'node:child_process';
import { statSync } from 'node:fs';
import { parseStep } from '../viewer/parse-step.ts';
import { type Flags, portOf, workersOf } from './flags.ts';
import { type Input, prepareShowing } from './inputs.ts';
import { serveViewer } from './serve-viewer.ts';
import { printLines } from './terminal.ts';

/** `cellwright view [FILE [STEP...]]...`, which serves until it is interrupted. */
export async function view(operands: string[], flags: Flags): Promise<void> {
  const inputs: Input[] = [];
  for (const operand of operands) {
    const last = inputs.at(-1);
    if (last && isStep(operand)) last.steps.push(parseStep(operand));
    else inputs.push({ path: operand, steps: [] });
  }
  const [workers, port] = [workersOf(flags), portOf(flags)];
  const { url } = await serveViewer(await prepareShowing(inputs, flags), workers, port);
  printLines([`The viewer is at ${url} (Ctrl+C stops it)`]);
  if (flags.open && process.stdout.isTTY) openBrowser(url);
}

/** A step starts with a bare word. Anything else is meant as a file, even if there is none. */
function isStep(operand: string): boolean {
  if (!/^\s*\w+(\s*$|\s+\w+(=|\s|$))/.test(operand)) return false;
  try {
    return !statSync(operand).isFile();
  } catch {
    return true;
  }
}

function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
  spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => printLines(['No browser could be started; open the address in one']))
    .unref();
}
