/**
 * An application's bundler copies the files that a library names by `new URL`, and renames them,
 * but does not follow their imports. So the worker's chunks must not import each other. Each
 * becomes a function of the chunks that it needs, and `app/worker/packaged.ts` links them.
 */
import { build, minifySync } from 'vite';
import { edit, nodesOf, parse } from './syntax.js';

const LINKER = 'cellwrightLinker';

/** Returns the chunk's code, and the places in `names` of the chunks that it needs. */
function unlink({ fileName, code, isEntry }, names) {
  const refuse = (what) => {
    throw new Error(`The worker's chunk ${fileName} cannot be linked: it has ${what}`);
  };
  const placeOf = ({ value }) => {
    const place = names.indexOf(value.replace('./', ''));
    return place < 0 ? refuse(`an import of ${value}`) : place;
  };
  const program = parse(fileName, code);
  const [edits, needs, parameters, exported] = [[], [], [], []];
  for (const node of nodesOf(program)) {
    if (node.type === 'ImportExpression' && node.source.type === 'Literal') {
      edits.push([node, `${LINKER}.load(${placeOf(node.source)})`]);
    } else if (node.type === 'ImportDeclaration') {
      const fields = node.specifiers.map(({ imported, local }) =>
        imported ? `${imported.name}: ${local.name}` : refuse('an import without names'),
      );
      needs.push(placeOf(node.source));
      parameters.push(`{ ${fields} }`);
      edits.push([node, '']);
    } else if (/^Export\w+Declaration$/.test(node.type)) {
      if (!node.specifiers || node.source || node.declaration) refuse('an unusual export');
      exported.push(...node.specifiers);
      edits.push([node, '']);
    }
  }
  // Exports are copied once, so they must not change afterwards.
  for (const { id } of program.body.flatMap((node) =>
    node.kind === 'let' ? node.declarations : [],
  ))
    if (exported.some(({ local }) => local.name === id.name)) refuse(`an exported let, ${id.name}`);
  if (isEntry && needs.length > 0) refuse('static imports');

  const body = edit(code, edits);
  const fields = exported.map(({ exported, local }) => `${exported.name}: ${local.name}`);
  const whole = isEntry
    ? `${body}\n${LINKER}.entry = { ${fields} };`
    : `export default (${parameters}) => {\n${body}\nreturn { ${fields} };\n};`;
  const minified = minifySync(fileName, whole, { module: true });
  if (minified.errors.length > 0) refuse(minified.errors[0].message);
  return { fileName, code: markImports(fileName, minified.code), needs };
}

/** Puts back the comment without which Vite warns of each import whose address is computed. */
function markImports(fileName, code) {
  const edits = nodesOf(parse(fileName, code))
    .filter(({ type }) => type === 'ImportExpression')
    .map(({ source }) => [source, `/* @vite-ignore */${code.slice(source.start, source.end)}`]);
  return edit(code, edits);
}

function refuseCycles(chunks) {
  const cleared = new Set();
  const visit = (place, path) => {
    if (path.includes(place)) {
      const names = path.map((at) => chunks[at].fileName).join(', ');
      throw new Error(`The worker's chunks import each other in a circle: ${names}`);
    }
    if (!cleared.has(place)) for (const need of chunks[place].needs) visit(need, [...path, place]);
    cleared.add(place);
  };
  for (const place of chunks.keys()) visit(place, []);
}

/** The entry comes first. */
async function buildChunks(config) {
  const fileNames = '[name]-[hash].js';
  const [{ output }] = await build({
    ...config,
    build: {
      target: 'es2022',
      write: false,
      lib: { entry: { worker: 'app/worker/packaged.ts' }, formats: ['es'] },
      rolldownOptions: {
        preserveEntrySignatures: 'allow-extension',
        output: { entryFileNames: fileNames, chunkFileNames: fileNames, topLevelVar: false },
      },
      minify: false,
    },
  });
  const built = output.toSorted((a, b) => b.isEntry - a.isEntry);
  const names = built.map(({ fileName }) => fileName);
  const chunks = built.map((chunk) => unlink(chunk, names));
  refuseCycles(chunks);
  return chunks;
}

/** A plugin that emits the worker, and puts its addresses in place of `app/worker/scripts.ts`. */
export async function packageWorker(config) {
  const chunks = await buildChunks(config);
  // The query keeps Vite from copying a small chunk into the page as a data URL.
  const urlOf = ({ fileName }) => `new URL('./worker/${fileName}?no-inline', import.meta.url).href`;
  const rows = chunks.slice(1).map((chunk) => `[${urlOf(chunk)}, [${chunk.needs}]]`);
  // These are put in last, where this build no longer takes them for assets of its own.
  const late = { WORKER_URL: urlOf(chunks[0]), WORKER_CHUNKS: `[null, ${rows}]` };
  return {
    name: 'package-worker',
    enforce: 'pre',
    resolveId: (source) => (source === '\0worker-chunks' ? source : null),
    load(id) {
      if (id === '\0worker-chunks') return 'export default () => WORKER_CHUNKS;';
      if (!id.endsWith('/app/worker/scripts.ts')) return null;
      return `export const scriptUrl = () => WORKER_URL;
        export const listChunks = async () => (await import('\\0worker-chunks')).default();`;
    },
    renderChunk(code, { fileName }) {
      if (!code.includes('WORKER_')) return null;
      const uses = nodesOf(parse(fileName, code)).filter(
        ({ type, name }) => type === 'Identifier' && Object.hasOwn(late, name),
      );
      return {
        code: edit(
          code,
          uses.map((node) => [node, late[node.name]]),
        ),
        map: null,
      };
    },
    generateBundle() {
      for (const { fileName, code } of chunks)
        this.emitFile({ type: 'asset', fileName: `worker/${fileName}`, source: code });
    },
  };
}
