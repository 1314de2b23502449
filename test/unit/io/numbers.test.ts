import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readWith } from '../../../src/io/read-with.ts';
import { NumberScanner } from '../../../src/io/values/scan-numbers.ts';
import { inlineExecutor, runShard, shardCount } from '../../../src/parallel/executor.ts';
import { allocateShared, isShared } from '../../../src/parallel/shared-memory.ts';
import {
  ascii,
  bytes,
  expectRefusal,
  imageRow,
  legacy,
  open,
  pack,
  payload,
  pointValues,
} from './files.ts';

function scan(word) {
  const scanner = new NumberScanner(bytes(`${word} `), 0, word.length + 1, new Float64Array(1));
  scanner.scanFloats(1);
  return scanner.count === 1 ? scanner.values[0] : undefined;
}

test('any double reads as the nearest to its digits, however many are printed', () => {
  const doubles = fc.double({ noNaN: true, noDefaultInfinity: true });
  fc.assert(
    fc.property(doubles, fc.integer({ min: 1, max: 34 }), (value, digits) => {
      for (const word of [String(value), value.toPrecision(digits), value.toExponential(digits)]) {
        expect(scan(word), word).toBe(Number(word));
      }
    }),
    { seed: 1, numRuns: 4000 },
  );
});

test('digits at and beside the midpoint of two doubles round correctly', () => {
  fc.assert(
    fc.property(
      fc.bigInt(2n ** 52n, 2n ** 53n),
      fc.bigInt(0n, 12n),
      fc.bigInt(-1n, 1n),
      (whole, shift, nudge) => {
        const word = `${(2n * whole + 1n) * 5n ** shift + nudge}e-${shift}`;
        expect(scan(word), word).toBe(Number(word));
      },
    ),
    { seed: 2, numRuns: 3000 },
  );
});

test.each([
  ['1.0D+03', 1000],
  ['-2.5d-1', -0.25],
  ['1.5-100', 1.5e-100],
  ['+.5', 0.5],
  ['5.', 5],
  ['-0', -0],
  ['1e400', Infinity],
  ['1e-00005', 1e-5],
  ['NaN', NaN],
  ['-nan(ind)', NaN],
  ['-1.#IND00', NaN],
  ['inf', Infinity],
  ['-Infinity', -Infinity],
  ['1.#INF', Infinity],
])('%s is %d', (word, value) => expect(scan(word)).toBe(value));

test.each(['1,5', '1.2.3', '1e', '.', '-', '0x10', '1.0-2.0', '*****', '1f'])(
  '%s is not a number',
  (word) => expect(scan(word)).toBeUndefined(),
);

test('64-bit integers keep every digit', async () => {
  const values = [2n ** 63n - 1n, 5n, -(2n ** 63n), 2n ** 53n + 1n];
  expect(pointValues(await open(imageRow(4, ascii('Int64', 'T', values.join(' ')))), 'T')).toEqual(
    values,
  );
});

test.each([
  ['Int32', '1.5'],
  ['UInt8', '256'],
  ['UInt32', '-1'],
  ['Int64', '9223372036854775808'],
])('an array of %s refuses %s', (type, word) =>
  expectRefusal(
    open(imageRow(2, ascii(type, 'T', `1 ${word}`))),
    `as value 2 of 2 in the array "T", but found "${word}"`,
  ),
);

/** Takes shards last to first, in shared memory. */
const backwards = {
  ...inlineExecutor,
  threads: 3,
  allocate: allocateShared,
  run(kernel, args, count, size = 16_384) {
    for (let shard = shardCount(count, size) - 1; shard >= 0; shard--)
      runShard(kernel, args, count, size, shard);
  },
};

test.each([
  ['one thread', inlineExecutor],
  ['shards', backwards],
])('long arrays read the same with %s', async (_, executor) => {
  const count = 120_001;
  const first = Float64Array.from({ length: count }, (_, i) =>
    i < 50_000 ? i % 7 : Math.sin(i) * 1e-200,
  );
  const second = Int32Array.from({ length: count }, (_, i) => (i * 7919) % 100_003);
  const text = legacy(
    'ASCII',
    `DATASET STRUCTURED_POINTS\nDIMENSIONS ${count} 1 1\nPOINT_DATA ${count}\nFIELD f 2\n`,
    `1 1 ${count} double\n${first.join(' ')}\n2 1 ${count} int\n${second.join('\n')}`,
  );
  const zlib = imageRow(count, '<DataArray type="Int32" Name="2" format="appended" offset="0"/>', {
    root: 'compressor="vtkZLibDataCompressor"',
    appended: bytes(...payload(pack('Int32', second), { blockSize: 128 })),
  });
  const [fromText, fromZlib] = [await readWith(executor, text), await readWith(executor, zlib)];
  for (const [data, name, values] of [
    [fromText, '1', first],
    [fromText, '2', second],
    [fromZlib, '2', second],
  ]) {
    const found = data.pointData.get(name).values;
    expect(found.findIndex((value, i) => value !== values[i])).toBe(-1);
    expect(isShared(found)).toBe(executor === backwards);
  }
});
