/**
 * Compiles the AssemblyScript kernel into a module that holds its bytes. That module is committed,
 * so that no bundler needs to know of WebAssembly. With `--check`, fails if it is out of date.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const source = new URL('../src/filters/cut/classify-rows.as', import.meta.url);
const target = new URL('../src/filters/cut/classify-rows-binary.ts', import.meta.url);

const { error, stderr, binary } = await asc.compileString(readFileSync(source, 'utf8'), {
  optimizeLevel: 3,
  runtime: 'stub',
  enable: ['simd'],
  initialMemory: 5,
});
if (error) throw new Error(String(stderr));

const text = `/** Made from classify-rows.as by \`npm run simd\`. */
export const BINARY: string =
  '${Buffer.from(binary).toString('base64')}';
`;
if (!process.argv.includes('--check')) writeFileSync(target, text);
else if (readFileSync(target, 'utf8') !== text) {
  console.error('classify-rows-binary.ts is out of date. Run `npm run simd`.');
  process.exitCode = 1;
}
