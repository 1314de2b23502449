/**
 * The methods of scenes and nodes check options at once, but the work is done in workers. So they
 * get outlines of the catalogs: copies of the modules in which definitions have no code or help.
 */
import { edit, nodesOf, parse, withoutEffects } from './syntax.js';

const OUTLINE = '?outline';
const HAS_METHODS = /\/app\/(scene\/core|pipeline-node|saving\/definitions)\.ts$/;
const CATALOG = /\/src\/(filters|sources)\/catalog\.ts$/;
const MAY_DEFINE = /\/src\/(filters|sources)\//;

/** Of an object with a `summary`, which is a definition or an option. `runnable` loads these. */
const LEFT_OUT = ['summary', 'run', 'resolve'];

function outline(id, code) {
  const edits = [];
  const program = parse(id, code);
  for (const { type, properties } of nodesOf(program)) {
    if (type !== 'ObjectExpression' || !properties.some(({ key }) => key?.name === 'summary'))
      continue;
    for (const [i, property] of properties.entries()) {
      const end = properties[i + 1]?.start ?? property.end;
      if (LEFT_OUT.includes(property.key?.name)) edits.push([{ start: property.start, end }, '']);
    }
  }
  // Nothing in a copy may have an effect, such as that of naming a kernel, so all that the
  // outlines do not refer to can go.
  return edit(code, [...edits, ...withoutEffects(program)]);
}

export function outlineDefinitions() {
  const redirect = {
    name: 'redirect-to-outlines',
    enforce: 'pre',
    async resolveId(source, importer = '') {
      const isInOutline = importer.endsWith(OUTLINE);
      if (!isInOutline && !HAS_METHODS.test(importer)) return null;
      const { id } = await this.resolve(source, importer.replace(OUTLINE, ''));
      const isOutlined = (isInOutline ? MAY_DEFINE : CATALOG).test(id);
      return isOutlined ? { id: id + OUTLINE, moduleSideEffects: false } : null;
    },
  };
  const strip = {
    name: 'strip-outlines',
    enforce: 'post',
    transform: (code, id) => (id.endsWith(OUTLINE) ? { code: outline(id, code), map: null } : null),
    generateBundle(_, bundle) {
      const modules = Object.values(bundle).flatMap(({ modules = {} }) => Object.entries(modules));
      const outlines = modules.filter(([id]) => id.endsWith(OUTLINE));
      if (outlines.filter(([id]) => CATALOG.test(id.replace(OUTLINE, ''))).length !== 2)
        this.error(`No file that matches ${HAS_METHODS} imports each of the two catalogs`);
      for (const [id, { code }] of outlines)
        if (code?.includes('defineKernel')) this.error(`The options in ${id} refer to a kernel`);
    },
  };
  return [redirect, strip];
}
