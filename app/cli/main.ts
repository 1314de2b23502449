#!/usr/bin/env node
import { toCellwrightError } from '../../src/errors.ts';
import { execute } from './program.ts';
import { printProblem } from './terminal.ts';

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  printProblem(error.message);
  process.exitCode = 1;
});

try {
  await execute(process.argv.slice(2));
} catch (thrown) {
  printProblem(toCellwrightError(thrown).message);
  process.exitCode = 1;
}
