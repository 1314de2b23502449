/** Runs modules one after another, each in its own folder, and sends the parent what went wrong. */
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { format } from 'node:util';

const PATIENCE_MS = 60_000;

let errors = [];
const note = (...parts) => errors.push(format(...parts));
console.error = note;
process.on('uncaughtException', (error) => note(error));

const results = {};
for (const url of process.argv.slice(2)) {
  errors = [];
  results[url] = errors;
  process.chdir(dirname(fileURLToPath(url)));
  const timeout = setTimeout(PATIENCE_MS).then(() => Promise.reject('It did not finish'));
  await Promise.race([import(url), timeout]).catch(note);
}
process.send(results, () => process.exit());
