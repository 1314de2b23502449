import { spawn } from 'node:child_process';
import { statSync } from 'node:fs';
import { type Flags, portOf, presentationOf, workersOf } from './flags.ts';
import { parseStep } from './parse-step.ts';
import { type Input, serveViewer } from './serve-viewer.ts';
import { printLines } from './terminal.ts';

/** `cellwright view [FILE [STEP...]]...`, which serves until it is interrupted. */
export async function view(operands: string[], flags: Flags): Promise<void> {
  const inputs: Input[] = [];
  for (const operand of operands) {
    const last = inputs.at(-1);
    if (last && isStep(operand)) last.steps.push(parseStep(operand));
    else inputs.push({ path: operand, steps: [] });
  }
  const settings = { ...presentationOf(flags), workers: workersOf(flags) };
  const { url } = await serveViewer(inputs, settings, portOf(flags));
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
