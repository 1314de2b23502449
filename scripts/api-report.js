/**
 * Writes docs/api.md from the built declarations: every public name with its comment and signature.
 * With `--check`, fails instead if the committed page differs, so that no change to the API is silent.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const root = fileURLToPath(new URL('..', import.meta.url));
const page = `${root}docs/api.md`;
const { exports: entries } = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));
const entryFiles = Object.values(entries).flatMap(({ types }) =>
  types ? root + types.slice(2) : [],
);
const program = ts.createProgram(entryFiles, {
  module: ts.ModuleKind.Preserve,
  target: ts.ScriptTarget.ES2022,
  skipLibCheck: true,
});
const checker = program.getTypeChecker();
const printer = ts.createPrinter();

const targetOf = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const isOurs = (node) => node.getSourceFile().fileName.includes('/dist/types/');
const exportsOf = (file) => checker.getExportsOfModule(checker.getSymbolAtLocation(file));

/** The statements that declare a name. Those of a namespace are its members'. */
function statementsOf(symbol) {
  return (symbol.declarations ?? []).filter(isOurs).flatMap((node) => {
    if (ts.isSourceFile(node)) return exportsOf(node).map(targetOf).flatMap(statementsOf);
    const statement = ts.isVariableDeclaration(node) ? node.parent.parent : node;
    return ts.isSourceFile(statement.parent) ? [statement] : [];
  });
}

/** The order in which TypeScript infers a union's members depends on where the files lie. */
function sortUnions(statement) {
  const file = statement.getSourceFile();
  const textOf = (node) =>
    printer.printNode(ts.EmitHint.Unspecified, node, file).replace(/import\("[^"]*"\)\./g, '');
  const visit = (node) => {
    const visited = ts.visitEachChild(node, visit, undefined);
    if (!ts.isUnionTypeNode(visited)) return visited;
    const members = [...visited.types].sort((a, b) => textOf(a).localeCompare(textOf(b), 'en'));
    return ts.factory.updateUnionTypeNode(visited, ts.factory.createNodeArray(members));
  };
  return visit(statement);
}

function print(statement) {
  return printer
    .printNode(ts.EmitHint.Unspecified, sortUnions(statement), statement.getSourceFile())
    .replace(/^(export )?(declare )?/gm, '')
    .replace(/^ *#private;\n/gm, '')
    .replace(/import\("[^"]*"\)\./g, '')
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

const listed = new Set();

function entryFor(name, symbol) {
  listed.add(symbol);
  if (symbol.flags & ts.SymbolFlags.ValueModule) {
    for (const member of checker.getExportsOfModule(symbol)) listed.add(targetOf(member));
  }
  return `### ${name}\n\n\`\`\`typescript\n${statementsOf(symbol).map(print).join('\n')}\n\`\`\`\n`;
}

/** A title from the name of one of the entry points' files, such as `cut-filters.d.ts`. */
function titleOf(file) {
  const words = basename(file.fileName, '.d.ts').replace('-', ' ');
  if (file.fileName.includes('/app/mpi/')) return 'MPI';
  if (!file.fileName.includes('/app/api/')) return 'The viewer element';
  return words === 'io' ? 'Files' : words[0].toUpperCase() + words.slice(1);
}

const areas = program
  .getSourceFiles()
  .filter(
    ({ fileName }) => fileName.includes('/app/api/') || entryFiles.slice(1).includes(fileName),
  )
  .sort((a, b) => titleOf(a).localeCompare(titleOf(b), 'en'));
const sections = areas.map((file) => {
  const names = exportsOf(file).sort((a, b) => a.name.localeCompare(b.name, 'en'));
  return [`## ${titleOf(file)}\n`, ...names.map((name) => entryFor(name.name, targetOf(name)))];
});

// A set visits what is added to it on the way, so this follows references to any depth.
const supporting = [];
/** Declarations need these to infer public types, but no user meets a value of them. */
const MACHINERY =
  /^(SceneContext|Executor|Allocate|\w*Definition|Upstream|Flight|Step|CachedStep|DrawMesh|Geometry|RefinedSurface)$/;
const visit = (node) => {
  const found = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  const symbol = found && targetOf(found);
  const isNew = symbol && !listed.has(symbol) && !MACHINERY.test(symbol.name);
  if (isNew && statementsOf(symbol).length > 0) {
    supporting.push(entryFor(symbol.name, symbol));
  }
  ts.forEachChild(node, visit);
};
for (const symbol of listed) for (const statement of statementsOf(symbol)) visit(statement);

const text = [
  '# API reference\n',
  'Every public name, as the package declares it. `npm run api` writes this page.\n',
  ...sections.flat(),
  '## Supporting types\n',
  'These appear in the signatures above, and cannot be imported.\n',
  ...supporting.sort(),
].join('\n');

if (!process.argv.includes('--check')) writeFileSync(page, text);
else if (readFileSync(page, 'utf8') !== text) {
  console.error(
    'The public API has changed. If that is meant, run `npm run api` and commit docs/api.md.',
  );
  process.exitCode = 1;
}
