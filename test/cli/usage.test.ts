import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { printable } from '../../app/cli/terminal.ts';
import { parseStep } from '../../app/viewer/parse-step.ts';
import { FILTERS } from '../../src/filters/catalog.ts';
import { BRACKET, cellwright, expectRefusal, repository } from './command.ts';

test('help lists the commands, examples, and every step with its options', async () => {
  const { status, stdout } = await cellwright(repository, '--help');
  expect(status).toBe(0);
  for (const name of ['view', 'info', 'run', 'render']) {
    expect(stdout).toContain(`  cellwright ${name} result.vtu`);
  }
  for (const { name, summary, options } of Object.values(FILTERS)) {
    expect(stdout).toContain(`\n  ${name}`);
    expect(stdout).toContain(summary);
    for (const option of Object.keys(options)) expect(stdout).toContain(`  ${option}=`);
  }
});

test("--version prints the package's version", async () => {
  const { version } = JSON.parse(readFileSync(`${repository}/package.json`, 'utf8'));
  expect((await cellwright(repository, '--version')).stdout).toBe(`${version}\n`);
});

test.concurrent.for([
  [['draw'], /no command "draw"; use view, info, run, render/],
  [['info'], /info needs a file/],
  [['info', BRACKET, BRACKET], /one file/],
  [['info', BRACKET, '--jsn'], /no option "--jsn"/],
  [['info', BRACKET, '--edges'], /Unknown option `--edges`/],
  [['info', BRACKET, '--workers'], /--workers needs a value/],
  [['info', BRACKET, '--workers', '-1'], /--workers must be .* not "-1"/],
  [['run', BRACKET], /-o result.vtu/],
  [['view', BRACKET, 'clp normal=x'], /no step "clp"/],
  [['view', BRACKET, 'missing.vtu'], /"missing.vtu": there is no such file/],
  [['view', 'samples'], /not a plain file/],
  [['view', '--port', '70000'], /--port must be/],
  [['view', '--from', '0,0,0'], /--from .* not all zero/],
  [['view', '--color-map', 'jet'], /--color-map must be one of viridis/],
  [['render', BRACKET, '-o', 'a.jpg'], /\.png/],
  [['render', BRACKET, '-o', 'a.png', '--size', '0x10'], /--size must be like 800x600/],
] as const)('%j is refused in one line', async ([args, cause]) => {
  await expectRefusal(cellwright(repository, ...args), cause);
});

describe('a step', () => {
  test.for([
    ['surface', {}],
    [' clip  normal=-x invert ', { normal: '-x', invert: true }],
    ['clip normal=1,0,-.5 origin=1e3,0,0', { normal: [1, 0, -0.5], origin: [1000, 0, 0] }],
    [
      'clip array="von Mises" value=0 invert=false',
      { array: 'von Mises', value: 0, invert: false },
    ],
    ['contour array=007 values=1,2 component=1', { array: '007', values: [1, 2], component: 1 }],
    ["contour array='a=b' component=magnitude", { array: 'a=b', component: 'magnitude' }],
  ] as const)('%j is read by the kinds of its options', ([text, options]) => {
    expect(parseStep(text)).toEqual({ filter: text.trim().split(' ')[0], options });
  });

  test.for([
    ['constructor', /no step "constructor"/],
    ['clip norml=x', /no option "norml"; it takes origin, normal/],
    ['clip __proto__=x', /no option "__proto__"/],
    ['clip origin=1,2', /three finite numbers/],
    ['clip origin=1,,2', /three finite numbers/],
    ['clip value=0x10', /finite number/],
    ['clip invert=maybe', /true or false/],
    ['clip normal', /normal needs a value/],
    ['clip normal=x normal=y', /given twice/],
    ['clip value=', /not of the form name=value/],
    ['clip array="open', /not of the form name=value/],
  ] as const)('%j is refused', ([text, cause]) => {
    expect(() => parseStep(text)).toThrow(cause);
  });
});

test('text for a terminal loses its control characters, and keeps its letters', () => {
  expect(printable('σ\x1b[2J\n\x9b\u202e')).toBe('σ\\u001b[2J\\u000a\\u009b\\u202e');
});
