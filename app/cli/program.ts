import { type CAC, type Command, cac } from 'cac';
import { version } from '../../package.json';
import { CellwrightError, quote } from '../../src/errors.ts';
import { COLOR_MAP_NAMES } from '../../src/gpu/color-maps.ts';
import { describeSteps } from '../viewer/parse-step.ts';
import type { Flags } from './flags.ts';
import { info } from './info.ts';
import { render } from './render.ts';
import { run } from './run.ts';
import { printLines, tabulate } from './terminal.ts';
import { view } from './view.ts';

type Action = (operands: string[], flags: Flags) => Promise<void>;

const ACTIONS: Readonly<Record<string, Action>> = { view, info, run, render };

function withPresentation(command: Command): Command {
  return command
    .option('--color-by <name>', 'The point or cell array to colour by')
    .option('--component <n>', 'Its component, from 0, or magnitude')
    .option('--color-map <name>', COLOR_MAP_NAMES.join(', '))
    .option('--range <min,max>', 'The values at the ends of the colour map')
    .option('--edges', "Draw the cells' edges")
    .option('--from <direction>', 'From the data towards the camera: an axis such as -y, or X,Y,Z')
    .option('--up <direction>', 'The direction that points up in the picture')
    .option('--time <t>', 'Of a time series, the last step at or before this time')
    .option('--root <folder>', 'The folder that references between files must stay in');
}

function withMpi(command: Command): Command {
  return command
    .option('--mpi', 'Share the work among the ranks that mpirun or srun has started')
    .option('--stats', "With --mpi, print each rank's cells, messages and memory");
}

function defineProgram(): CAC {
  const program = cac('cellwright');
  withPresentation(program.command('view [...files]', 'Open files in the viewer'))
    .usage('view [FILE [STEP...]]... [options]')
    .option('--port <n>', 'The port on 127.0.0.1; by default, any free one')
    .option('--no-open', 'Print the address without opening a browser')
    .example('  cellwright view result.vtu')
    .example('  cellwright view result.vtu "clip normal=-x" --color-by stress --edges');
  program
    .command('info <file>', "List a file's cells, bounds, arrays, blocks and time steps")
    .usage('info FILE [options]')
    .option('--json', 'Print JSON')
    .example('  cellwright info result.vtu --json');
  withPresentation(
    withMpi(
      program.command('run <file> [...steps]', 'Filter or convert a file, or make a page of it'),
    ),
  )
    .usage('run FILE [STEP...] -o OUT [options]')
    .option('-o, --output <file>', 'The file to write; its extension names the format')
    .option('--pieces <n>', 'Take a partitioned file through in this many pieces, one at a time')
    .option('--resume', 'For a .pvd, keep the time steps that an earlier run finished')
    .example('  mpirun -n 64 cellwright run big.pvtu "contour values=300" -o iso.pvtp --mpi')
    .example('  cellwright run result.vtu "slice normal=z" --color-by stress -o result.html')
    .example('  cellwright run big.pvtu "contour values=300" --pieces 16 -o iso.vtp')
    .example('  cellwright run old.vtk -o new.vtu')
    .example('  cellwright run result.vtu "clip normal=1,0,0 origin=0,0,0" surface -o cut.vtp');
  withPresentation(
    withMpi(program.command('render <file> [...steps]', 'Draw a file to a PNG picture')),
  )
    .usage('render FILE [STEP...] -o OUT.png [options]')
    .option('-o, --output <file>', 'The PNG file to write')
    .option('--size <WxH>', 'In pixels; by default, 800x600')
    .option('--background <color>', 'A CSS colour; by default, white')
    .example('  cellwright render result.vtu "slice normal=z" --color-by stress -o slice.png');
  program.option('--workers <n>', 'Worker threads, or 0 for none; by default, one a core up to 8');
  program.option('-v, --version', 'Print the version');
  for (const { examples } of program.commands) program.example(examples[examples.length - 1]);
  return program.help((sections) => [
    // cac calls the default of --no-open "true", which reads as the opposite of what it means.
    ...sections.map((part) => ({
      ...part,
      body: part.body.replace(/ (\(default: true\))?$/gm, ''),
    })),
    ...(program.matchedCommandName === 'info'
      ? []
      : [
          {
            title: 'Steps (one argument each, run in order)',
            body: tabulate(describeSteps()).join('\n'),
          },
        ]),
  ]);
}

/** No argument can hold this character. It keeps cac from reading "007" or "" as a number. */
const VERBATIM = '\0';

/** Marks every value as text, and binds each to its option, so that `--from -x` is not two. */
function protectValues(program: CAC, args: readonly string[]): string[] {
  const options = [program.globalCommand, ...program.commands].flatMap(({ options }) => options);
  const takesValue = new Map(
    options.flatMap(({ rawName, required }) =>
      rawName.split(/,? /).map((flag): [string, boolean] => [flag, required === true]),
    ),
  );
  const marked: string[] = [];
  const queue = [...args];
  let hasCommand = false;
  for (let arg = queue.shift(); arg !== undefined; arg = queue.shift()) {
    if (arg === '--') return [...marked, ...queue.map((operand) => VERBATIM + operand)];
    if (!/^-./.test(arg)) {
      marked.push(hasCommand ? VERBATIM + arg : arg);
      hasCommand = true;
      continue;
    }
    const [flag, attached] = arg.split(/=(.*)/s);
    if (!takesValue.has(flag)) throw usageError(`There is no option ${quote(flag)}`);
    if (!takesValue.get(flag)) {
      if (attached !== undefined) throw usageError(`${flag} takes no value`);
      marked.push(flag);
      continue;
    }
    const value = attached ?? (queue[0]?.startsWith('--') ? undefined : queue.shift());
    if (value === undefined) throw usageError(`${flag} needs a value`);
    marked.push(`${flag}=${VERBATIM}${value}`);
  }
  return marked;
}

/** The last of a repeated option wins. */
function unmark(value: unknown): unknown {
  const last: unknown = Array.isArray(value) ? value.at(-1) : value;
  return typeof last === 'string' ? last.replace(VERBATIM, '') : last;
}

function usageError(problem: string, command?: string): CellwrightError {
  const help = ['cellwright', command, '--help'].filter(Boolean).join(' ');
  return new CellwrightError('bad-option', `${problem}; see ${help}`);
}

/** Runs the command that the arguments name. */
export async function execute(args: readonly string[]): Promise<void> {
  const program = defineProgram();
  const given = args.length > 0 ? protectValues(program, args) : ['--help'];
  const { args: operands, options } = program.parse(['', '', ...given], { run: false });
  const command = program.matchedCommand;
  if (options.help) return;
  if (options.version) return printLines([version]);
  if (!command) {
    const problem = operands.length
      ? `There is no command ${quote(operands[0])}`
      : 'Name a command';
    throw new CellwrightError('bad-option', `${problem}; use ${Object.keys(ACTIONS).join(', ')}`);
  }
  try {
    command.checkUnknownOptions();
  } catch (error) {
    throw usageError((error as Error).message, command.name);
  }
  if (command.args[0].required && operands.length === 0) {
    throw usageError(`${command.name} needs a file`, command.name);
  }
  const entries = Object.entries(options).map(([name, value]) => [name, unmark(value)]);
  const flags: Flags = Object.fromEntries(entries);
  const texts = operands.map(unmark) as string[];
  if (flags.mpi)
    return (await import('../mpi/command.ts')).executeOverMpi(command.name, texts, flags);
  if (flags.stats) throw usageError('--stats goes with --mpi', command.name);
  await ACTIONS[command.name](texts, flags);
}
