/**
 * Compiles each AssemblyScript file, NAME.as, into NAME-wasm.ts, which holds its bytes. Those are
 * committed, so that no bundler needs to know of WebAssembly. With `--check`, fails if one is stale.
 */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const folder = fileURLToPath(new URL('../src/', import.meta.url));

for (const path of readdirSync(folder, { recursive: true }).filter((name) => /\.as$/.test(name))) {
  const source = readFileSync(folder + path, 'utf8');
  const { error, stderr, binary } = await asc.compileString(source, {
    optimizeLevel: 3,
    runtime: 'stub',
    enable: ['simd'],
    importMemory: true,
    noExportMemory: true,
  });
  if (error) throw new Error(`${path}: ${stderr}`);

  const target = folder + path.replace(/\.as$/, '-wasm.ts');
  const text = `/** Made from ${basename(path)} by \`npm run wasm\`. */
export const BINARY: string =
  '${Buffer.from(binary).toString('base64')}';
`;
  if (!process.argv.includes('--check')) writeFileSync(target, text);
  else if (!existsSync(target) || readFileSync(target, 'utf8') !== text) {
    console.error(`${basename(target)} is out of date. Run \`npm run wasm\`.`);
    process.exitCode = 1;
  }
}
