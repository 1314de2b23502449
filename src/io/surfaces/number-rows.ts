/**
 * Gives equal rows of `width` words the same number, in the order that they first
 * appear.
 * @returns The number of each row, and for each number its first row.
 */
export function numberRows(
  words: Int32Array,
  width: number,
): { numbers: Int32Array; firsts: Int32Array } {
  const count = words.length / width;
  const bits = Math.max(Math.ceil(Math.log2(1.5 * count + 1)), 1);
  const mask = 2 ** bits - 1;
  /** Open addressing. A slot holds a row plus one, or zero while it is free. */
  const slots = new Int32Array(mask + 1);
  const numbers = new Int32Array(count);
  const firsts = new Int32Array(count);
  // A seed that no file can know keeps it from being made to collide. The result does not depend on it.
  const seed = (Math.random() * 2 ** 32) | 0;
  let distinct = 0;
  for (let row = 0; row < count; row++) {
    let hash = seed;
    for (let i = row * width; i < (row + 1) * width; i++) {
      hash = Math.imul(hash ^ words[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = Math.imul(hash, 0x85ebca6b) >>> (32 - bits);
    while (slots[slot] !== 0 && !areEqual(words, slots[slot] - 1, row, width))
      slot = (slot + 1) & mask;
    if (slots[slot] === 0) {
      slots[slot] = row + 1;
      firsts[distinct] = row;
      numbers[row] = distinct++;
    } else numbers[row] = numbers[slots[slot] - 1];
  }
  return { numbers, firsts: firsts.subarray(0, distinct) };
}

function areEqual(words: Int32Array, a: number, b: number, width: number): boolean {
  for (let i = 0; i < width; i++) if (words[a * width + i] !== words[b * width + i]) return false;
  return true;
}
