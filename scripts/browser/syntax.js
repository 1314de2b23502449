/** Edits of JavaScript that are placed by its syntax tree. */
import { parseSync } from 'vite';

export function parse(name, code, lang = 'js') {
  const { program, errors } = parseSync(name, code, { lang });
  if (errors.length > 0) throw new Error(`${name}: ${errors[0].message}`);
  return program;
}

/** Every node of a tree, parents first. */
export function nodesOf(tree, nodes = []) {
  if (tree.type) nodes.push(tree);
  for (const child of Object.values(tree))
    if (typeof child === 'object' && child !== null) nodesOf(child, nodes);
  return nodes;
}

/** Makes edits of the form `[{ start, end }, text]`. One that lies within another has no effect. */
export function edit(code, edits) {
  let result = '';
  let done = 0;
  for (const [{ start, end }, text] of edits.toSorted(([a], [b]) => a.start - b.start)) {
    if (start < done) continue;
    result += code.slice(done, start) + text;
    done = end;
  }
  return result + code.slice(done);
}

/** Edits that let a bundler drop whatever of a module is not referred to. */
export function withoutEffects(program) {
  const edits = [];
  for (const statement of program.body) {
    if (!statement.type.endsWith('Declaration')) edits.push([statement, '']);
    for (const { init } of (statement.declaration ?? statement).declarations ?? []) {
      if (!init) continue;
      edits.push([{ start: init.start, end: init.start }, '/* @__PURE__ */ (() => (']);
      edits.push([{ start: init.end, end: init.end }, '))()']);
    }
  }
  return edits;
}
