/** A module named `*.baked.ts` exports plain data. Pages get the data, and not what makes it. */
import { runnerImport } from 'vite';

export function bakeModules() {
  return {
    name: 'bake-modules',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith('.baked.ts')) return null;
      const { module } = await runnerImport(id, { configFile: false });
      return Object.entries(module)
        .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
        .join('\n');
    },
  };
}
