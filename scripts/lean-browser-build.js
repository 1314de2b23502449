/** Vite plugins that keep the code of filters and rare formats from a page until it uses them. */
import { readFileSync } from 'node:fs';

const OUTLINE = '?outline';
const CATALOG = /\/src\/(filters|sources)\/catalog\.ts$/;
const MAKES_METHODS = /\/app\/(scene\/core|pipeline-node)\.ts$/;
const HAS_DEFINITIONS = /\bsummary:/;

const LEFT_OUT = ['run', 'resolve', 'summary'];

/** The entries of object literals that an outline leaves out. */
function* entriesIn(node) {
  if (typeof node !== 'object' || node === null) return;
  const isLeftOut = (entry) => LEFT_OUT.includes(entry.key?.name);
  if (node.type !== 'ObjectExpression')
    for (const child of Object.values(node)) yield* entriesIn(child);
  else for (const entry of node.properties) yield* isLeftOut(entry) ? [entry] : entriesIn(entry);
}

/**
 * The methods of scenes and nodes need only each definition's options and traits. They get copies
 * of the definitions without `run`, `resolve` and help, so that what those use is shaken out.
 */
export function outlineDefinitions() {
  const redirect = {
    name: 'redirect-to-outlines',
    enforce: 'pre',
    async resolveId(source, importer = '') {
      if (source === './scripts.ts') return this.resolve('./packaged-scripts.ts', importer);
      // This is regl without its checks of arguments, which only Cellwright's own calls reach.
      if (source === 'regl') return this.resolve('regl/dist/regl.min.js', importer);
      // The renderer takes only constants from here, and must not share a chunk with the rest of it.
      if (source === './draw-mesh.ts') {
        return {
          id: (await this.resolve(source, importer)).id + OUTLINE,
          moduleSideEffects: false,
        };
      }
      const isInOutline = importer.endsWith(OUTLINE);
      if (!isInOutline && !MAKES_METHODS.test(importer)) return null;
      const { id } = await this.resolve(source, importer.replace(OUTLINE, ''));
      const isOutlined = isInOutline
        ? /\/src\/(filters|sources)\//.test(id) &&
          (id.endsWith('/catalog.ts') || HAS_DEFINITIONS.test(readFileSync(id, 'utf8')))
        : CATALOG.test(id);
      return isOutlined ? { id: id + OUTLINE, moduleSideEffects: false } : null;
    },
  };
  const strip = {
    name: 'strip-outlines',
    enforce: 'post',
    transform(source, id) {
      if (!id.endsWith(OUTLINE)) return null;
      const bodies = [...entriesIn(this.parse(source))].sort((a, b) => b.start - a.start);
      const code = bodies.reduce(
        (text, entry) =>
          `${text.slice(0, entry.start)}${entry.key.name}: null${text.slice(entry.end)}`,
        source,
      );
      // Nothing runs an outline's kernels, and they must not take the names of the real ones.
      const pure = /(?<!function )\b(defineKernel|filterFunction|sourceFunction)\(/g;
      return code.replace(pure, '/* @__PURE__ */ $&');
    },
  };
  return [redirect, strip];
}

/** In the small worker, every lazy import but the XML reader asks for the full worker instead. */
export function shrinkSmallWorker() {
  let isSmall = false;
  return {
    name: 'shrink-small-worker',
    enforce: 'post',
    buildStart({ input }) {
      isSmall = Object.values(input).some((path) => path.endsWith('small.ts'));
    },
    transform: (code) =>
      isSmall
        ? code.replace(/\bimport\((["'])(?![^"']*read-xml\.ts)[^"']+\1\)/g, 'outgrow()')
        : null,
  };
}

/** d3 builds each of its colour schemes as it loads. Marked as pure, the unused ones are dropped. */
export function dropUnusedColors() {
  return {
    name: 'drop-unused-colors',
    transform(source, id) {
      if (!/\/d3-(scale-chromatic|interpolate)\//.test(id)) return null;
      return this.parse(source)
        .body.flatMap(({ declarations = [] }) => declarations.map(({ init }) => init))
        .filter((init) => init?.type === 'CallExpression')
        .reduceRight(
          (text, { start, end }) =>
            `${text.slice(0, start)}/* @__PURE__ */ (() => ${text.slice(start, end)})()${text.slice(end)}`,
          source,
        );
    },
  };
}
