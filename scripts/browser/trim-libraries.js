/**
 * regl and bitecs are written so that no bundler can drop the parts that Cellwright never uses.
 * This empties those by name, and stops the build if a new version has lost one of the names.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { normalizePath } from 'vite';
import { edit, nodesOf, parse, withoutEffects } from './syntax.js';

const LIBRARIES = {
  regl: {
    file: 'regl.unchecked.js',
    /** Functions that nothing should reach. They throw, so a new use fails the browser tests. */
    unused: [
      // Frame loops and lost contexts are the scene's business.
      ...['frame', 'handleRAF', 'addListener', 'handleContextRestored'],
      ...['restoreBuffers', 'restoreShaders'],
      // Reading back needs WebGL2's own calls.
      'readPixels',
      // Buffers are flat lists, without vertex array objects.
      ...['transpose', 'flattenArray', 'createVAO', 'restoreVAO', 'setVAOEXT', 'destroyVAOEXT'],
    ],
    /** Functions that are always called, with what they come to when a feature goes unused. */
    results: {
      parseArgs: '{ ...arguments[0], optionalExtensions: [], onDone() {}, onDestroy() {} }',
      wrapFBOState: '{ cur: null, next: null, clear() {} }',
      createTextureSet: '{ refresh() {}, clear() {} }',
      wrapLimits: '{ maxAttributes: gl.getParameter(gl.MAX_VERTEX_ATTRIBS) }',
      setVAOEmulated: 'null',
      wrapRenderbuffers: '{ clear() {} }',
      wrapElementsState: '{ clear() {} }',
      ...Object.fromEntries(
        ['createTimer', 'parseFramebuffer', 'parseVAO', 'parseElements', 'parseProfile']
          .concat('splatObject', 'parseAttribLocations', 'emitBatchProc', 'emitProfile')
          .map((name) => [name, 'null']),
      ),
    },
    /** Statements that serve only what has been emptied. */
    dropped:
      /^(REGLVAO\.prototype|(FORMAT_CHANNELS|FORMAT_SIZES\w*|TYPE_SIZES|texture\w+)\[|var (PIXEL_CLASSES|TYPEDARRAY_CLASSES|\w+_CLASS) )/,
    /** Conditions that never hold. Instancing is the only extension that regl is given. */
    never: /^(extensions\.(?!angle_)\w+|config\.profile|elementsActive|vaoActive|extDrawBuffers)$/,
  },
  // Users' relations and hierarchies go through their own copy. This one only ever removes them.
  bitecs: {
    file: 'index.mjs',
    unused: ['queryHierarchy', 'queryHierarchyDepth', 'updateHierarchyDepth', 'recursivelyInherit'],
    results: {},
  },
};

function trim(id, code, { unused, results, dropped, never }) {
  const nodes = nodesOf(parse(id, code));
  const bodies = [
    ...unused.map((name) => [name, 'trimmed()']),
    ...Object.entries(results).map(([name, result]) => [name, `return ${result}`]),
  ];
  const edits = bodies.map(([name, body]) => {
    const found = nodes.filter((node) => node.id?.name === name && (node.init ?? node).params);
    if (found.length !== 1) throw new Error(`${id} has ${found.length} functions named ${name}`);
    return [(found[0].init ?? found[0]).body, `{ ${body} }`];
  });
  for (const node of nodes) {
    const isStatement = node.type === 'ExpressionStatement' || node.type === 'VariableDeclaration';
    if (isStatement && dropped?.test(code.slice(node.start, node.start + 40)))
      edits.push([node, ';']);
  }
  for (const { test } of nodes)
    if (test && never?.test(code.slice(test.start, test.end))) edits.push([test, 'false']);
  return `${edit(code, edits)}\nfunction trimmed() { throw Error('See trim-libraries.js') }`;
}

export function trimLibraries() {
  const { resolve } = createRequire(import.meta.url);
  const pathOf = (name) => normalizePath(join(dirname(resolve(name)), LIBRARIES[name].file));
  const byPath = new Map(Object.keys(LIBRARIES).map((name) => [pathOf(name), LIBRARIES[name]]));
  return {
    name: 'trim-libraries',
    enforce: 'pre',
    resolveId: (source) => (Object.hasOwn(LIBRARIES, source) ? pathOf(source) : null),
    // gl-matrix makes scratch vectors as it loads, for functions that are seldom used.
    transform: (code, id) =>
      /\/gl-matrix\/esm\/(quat|vec\d)\.js$/.test(id)
        ? { code: edit(code, withoutEffects(parse(id, code))), map: null }
        : null,
    load: (id) => (byPath.has(id) ? trim(id, readFileSync(id, 'utf8'), byPath.get(id)) : null),
  };
}
