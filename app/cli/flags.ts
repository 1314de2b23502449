import { CellwrightError, quote } from '../../src/errors.ts';
import { checkSceneOptions } from '../scene-options.ts';
import { parseNumber } from '../viewer/number-text.ts';
import { inTypedTerms, type PresentationTexts } from '../viewer/parse-presentation.ts';

/** The command line's options, as they were typed. */
export interface Flags extends PresentationTexts {
  workers?: string;
  output?: string;
  pieces?: string;
  root?: string;
  mpi?: boolean;
  stats?: boolean;
  resume?: boolean;
  json?: boolean;
  port?: string;
  open?: boolean;
  size?: string;
  background?: string;
}

const MOST_PIECES = 1_000_000;
const HIGHEST_PORT = 65_535;
/** The largest drawing buffer that WebGL in software will make. */
const LONGEST_SIDE = 8192;

function refuse(flag: string, expected: string, text: string): never {
  throw new CellwrightError('bad-option', `${flag} must be ${expected}, not ${quote(text)}`);
}

export function workersOf({ workers }: Flags): number | undefined {
  if (workers === undefined) return undefined;
  const count = parseNumber(workers) ?? refuse('--workers', 'a number', workers);
  return inTypedTerms('--', () => checkSceneOptions({ workers: count })).workers;
}

export function piecesOf({ pieces = '1' }: Flags): number {
  const count = Number(pieces);
  if (/^\d+$/.test(pieces) && count >= 1 && count <= MOST_PIECES) return count;
  return refuse('--pieces', `a whole number from 1 to ${MOST_PIECES}`, pieces);
}

export function timeOf({ time }: Flags): number | undefined {
  if (time === undefined) return undefined;
  const value = parseNumber(time);
  return Number.isFinite(value) ? value : refuse('--time', 'a number', time);
}

export function portOf({ port }: Flags): number | undefined {
  if (port === undefined) return undefined;
  if (/^\d+$/.test(port) && Number(port) <= HIGHEST_PORT) return Number(port);
  return refuse('--port', `a whole number from 0 to ${HIGHEST_PORT}`, port);
}

export function sizeOf({ size = '800x600' }: Flags): [width: number, height: number] {
  const [width, height] = /^(\d+)x(\d+)$/i.exec(size)?.slice(1).map(Number) ?? [];
  if ([width, height].every((side) => side >= 1 && side <= LONGEST_SIDE)) return [width, height];
  return refuse('--size', `like 800x600, with sides from 1 to ${LONGEST_SIDE}`, size);
}

export function outputOf({ output }: Flags, example: string): string {
  if (output) return output;
  throw new CellwrightError('bad-option', `Name the file to write, as in -o ${example}`);
}
