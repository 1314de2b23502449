import { expect, onTestFinished, test, vi } from 'vitest';
import { allocateLocal } from '../../src/data/array-types.ts';
import { toCellwrightError } from '../../src/errors.ts';

const codeOf = (action) => {
  try {
    action();
  } catch (thrown) {
    return toCellwrightError(thrown).code;
  }
};

test("the engine's own failures to allocate are told from bugs", () => {
  expect(codeOf(() => new ArrayBuffer(2 ** 50))).toBe('too-large');
  expect(codeOf(() => new Float64Array(2 ** 40))).toBe('too-large');
  expect(codeOf(() => new Float64Array(-1))).toBe('internal');
  expect(codeOf(() => (1).toFixed(200))).toBe('internal');
});

test('an array larger than the device is refused before it is touched', () => {
  vi.stubGlobal('navigator', { deviceMemory: 0.25 });
  onTestFinished(() => void vi.unstubAllGlobals());
  expect(() => allocateLocal(Float32Array, 2 ** 27)).toThrow('an array of 512 MB');
  expect(allocateLocal(Float32Array, 2 ** 20)).toHaveLength(2 ** 20);
});
