/** Takes the comments and the spare spaces out of template literals that are marked as GLSL. */
import { edit, nodesOf, parse } from './syntax.js';

const MARK = '/* glsl */';

/** Each line stays a line, and directives stay as they are, since spaces matter in a macro. */
function shrink(text) {
  const lines = text.split('\n').map((line, i, all) => {
    const bare = line.replace(/\/\/.*/, '');
    // The first and the last line may run on from a substitution, or into one.
    if (i === 0 || i === all.length - 1) return line;
    return /^\s*#/.test(bare) ? bare.trim() : bare.trim().replace(/ *([,;(){}?:*/=<>]) */g, '$1');
  });
  return lines.join('\n').replace(/\n+/g, '\n');
}

export function shrinkShaders() {
  return {
    name: 'shrink-shaders',
    enforce: 'pre',
    transform(code, id) {
      if (!code.includes(MARK)) return null;
      const parts = nodesOf(parse(id, code, 'ts'))
        .filter(({ type, start }) => type === 'TemplateLiteral' && code.endsWith(`${MARK} `, start))
        .flatMap(({ quasis }) => quasis);
      const edits = parts.map((part) => [part, shrink(code.slice(part.start, part.end))]);
      return { code: edit(code, edits), map: null };
    },
  };
}
