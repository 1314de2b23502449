import { expect, test } from 'vitest';

test("no two kernels have one name, which would make a worker run the other's code", () => {
  const sources = import.meta.glob('../../../{src,systems,app}/**/*.ts', {
    eager: true,
    query: '?raw',
    import: 'default',
  });
  const names = Object.values(sources).flatMap((text) =>
    Array.from(text.matchAll(/defineKernel(?:<.*>)?\(\s*'(.+?)'/g), ([, name]) => name),
  );
  expect(names).toContain('matchKeys');
  expect(names.filter((name, at) => names.indexOf(name) < at)).toEqual([]);
});
