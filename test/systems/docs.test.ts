/** Type-checks and runs the samples in the README and the docs, as a user of the built package. */
import { fork } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchBrowser, openPage, serve } from '../support/browser.ts';

const root = resolve(import.meta.dirname, '../..');
const bracket = join(root, 'samples/bracket.vtu');
const project = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'cellwright-docs-')));

const FENCE = /^( *)```(?:ts|typescript)\b(.*)\n([\s\S]*?)^\1```/gm;

/** The API reference has declarations, and no samples. */
const samples = ['README.md', ...fs.readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md') && page !== 'docs/api.md')
  .flatMap((page) => {
    const text = fs.readFileSync(join(root, page), 'utf8');
    return Array.from(text.matchAll(FENCE), ({ 2: tag, 3: code, index }) => {
      const place = `${page}:${text.slice(0, index).split('\n').length}`;
      const file = join(project, place.replace(/\W/g, '-'), 'sample.ts');
      return { place, code, file, inBrowser: tag.trim() === 'browser' };
    });
  });

const toJavaScript = (code: string) =>
  ts.transpile(code, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext });

beforeAll(() => {
  fs.writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  fs.mkdirSync(join(project, 'node_modules'));
  fs.symlinkSync(root, join(project, 'node_modules/cellwright'), 'junction');
  for (const name of ['bitecs', '@types']) {
    fs.symlinkSync(
      join(root, 'node_modules', name),
      join(project, 'node_modules', name),
      'junction',
    );
  }
  for (const { file, code } of samples) {
    fs.mkdirSync(dirname(file));
    fs.copyFileSync(bracket, join(dirname(file), 'bracket.vtu'));
    fs.writeFileSync(file, code);
    fs.writeFileSync(`${file}.js`, toJavaScript(code));
  }
});

afterAll(() => fs.rmSync(project, { recursive: true, force: true }));

test('the samples and the package’s declarations type-check', { timeout: 120_000 }, () => {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: expect.unreachable };
  const build = ts.getParsedCommandLineOfConfigFile(join(root, 'tsconfig.build.json'), {}, host);
  const emitted = ts.createProgram(build.fileNames, { ...build.options, noCheck: true }).emit();

  const program = ts.createProgram(
    samples.map(({ file }) => file),
    {
      strict: true,
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.NodeNext,
      types: ['node'],
      typeRoots: [join(project, 'node_modules/@types')],
    },
  );
  const diagnostics = program
    .getSourceFiles()
    .filter(({ fileName }) => /\/sample\.ts$|\/dist\/types\//.test(fileName))
    .filter(
      (file) =>
        !program.isSourceFileDefaultLibrary(file) && !file.fileName.includes('node_modules'),
    )
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ]);
  const names = {
    getCanonicalFileName: String,
    getCurrentDirectory: () => project,
    getNewLine: () => '\n',
  };
  expect(samples).not.toHaveLength(0);
  expect(ts.formatDiagnostics([...emitted.diagnostics, ...diagnostics], names)).toBe('');
});

describe('in Node', () => {
  const chosen = samples.filter(({ inBrowser }) => !inBrowser);
  const urlOf = ({ file }) => pathToFileURL(`${file}.js`).href;
  let errors: Record<string, string[]>;

  beforeAll(async () => {
    const runner = fork(join(root, 'test/support/run-samples.js'), chosen.map(urlOf), {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    errors = await new Promise((done, failed) => {
      runner.on('message', done);
      runner.on('close', (status) => failed(new Error(`A sample ended the process (${status})`)));
    });
  }, 180_000);

  test.for(chosen)('$place runs', (sample) => expect(errors[urlOf(sample)]).toEqual([]));
});

describe('in a page', () => {
  const { exports } = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).map(([path, target]) => [
    `cellwright${path.slice(1)}`,
    (target.default ?? target).slice(1),
  ]);
  const imports = {
    ...Object.fromEntries(entries),
    bitecs: '/node_modules/bitecs/dist/core/index.min.mjs',
  };
  const html = `<!doctype html><script type="importmap">${JSON.stringify({ imports })}</script>
    <canvas style="width: 320px; height: 240px"></canvas>`;
  let browser: Browser;

  beforeAll(async () => {
    browser = await launchBrowser();
    return () => browser.close();
  });

  test.concurrent.for(samples.filter(({ inBrowser }) => inBrowser))(
    '$place runs',
    async ({ code }, { onTestFinished }) => {
      const script = '<script type="module">window.done = import("/sample.js")</script>';
      const files = {
        '/index.html': html + script,
        '/sample.js': toJavaScript(code),
        '/bracket.vtu': fs.readFileSync(bracket),
      };
      const server = await serve({ files });
      onTestFinished(server.close);
      const { page, errors } = await openPage(browser, server.url);
      onTestFinished(() => page.close());
      await page.evaluate('window.done.then(() => {})');
      // A sample that starts the frame loop leaves its reading and drawing under way.
      await page.waitForLoadState('networkidle');
      await page.evaluate('new Promise(requestAnimationFrame)');
      expect(errors).toEqual([]);
    },
  );
});
