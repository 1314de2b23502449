// Inflates a zlib stream (RFC 1950 and RFC 1951) that lies whole in memory.
// This is AssemblyScript: see `npm run wasm`.

// A code is looked up by the stream's next ROOT_BITS. A longer one leads on to a branch of the table.
const LONGEST_CODE = 15;
const ROOT_BITS = 10;
const ROOT_MASK = (1 << ROOT_BITS) - 1;
const BRANCH_SIZE = 1 << (LONGEST_CODE - ROOT_BITS);
const MOST_SYMBOLS = 288;
const MOST_DISTANCES = 32;

// The lowest byte of an entry is the number of bits to drop, which counts the extra bits of a length
// or distance. Then come four bits for the length of the code, the flags, and 16 bits of value.
const LITERAL = 0x1000;
const BRANCH = 0x2000;
const END = 0x4000;
const INVALID = 0x8000;

// The first window, of 64 KB.
const COUNTS = 0;
const PATTERNS = COUNTS + 4 * 16;
const CODE_LENGTHS = PATTERNS + 16 * 16;
const SORTED = CODE_LENGTHS + 512;
const DISTANCE_TABLE = SORTED + 2 * MOST_SYMBOLS;
const SYMBOL_TABLE = DISTANCE_TABLE + 4 * ((1 << ROOT_BITS) + MOST_DISTANCES * BRANCH_SIZE);

const enum Alphabet { Symbols, Distances, CodeLengths }

const ADLER_MODULUS = 65521;
/** The most bytes for which no lane of the checksum's sums overflows. */
const ADLER_RUN = 4096;

/** The next bit to read, counted from address 0. */
let position: u64;
let packedEnd: usize;
let outputStart: usize;
let outputEnd: usize;
let written: usize;

@inline function isPastEnd(): bool {
  return position > 8 * <u64>packedEnd;
}

@inline function peek(): u32 {
  return load<u32>(<usize>(position >> 3)) >> <u32>(position & 7);
}

function take(count: i32): i32 {
  const bits = peek() & ((1 << count) - 1);
  position += count;
  return bits;
}

/** The entry for a symbol, before the length of its code is added. */
function meaningOf(alphabet: Alphabet, symbol: i32): i32 {
  if (alphabet == Alphabet.Distances) return symbol < 30 ? rangeOf(symbol, 1, 1) : INVALID;
  if (symbol < 256) return (symbol << 16) | LITERAL;
  if (symbol == 256) return END;
  if (symbol == 285) return 258 << 16;
  return symbol < 285 ? rangeOf(symbol - 257, 2, 3) : INVALID;
}

/** Ranges start at `least`, and double in width after every 2^`runBits` of them. */
function rangeOf(index: i32, runBits: i32, least: i32): i32 {
  const extra = max((index >> runBits) - 1, 0);
  return ((least + ((index - (extra << runBits)) << extra)) << 16) | extra;
}

/** Codes are sent from their highest bit on, so they are kept reversed, and counted up that way. */
@inline function nextCode(code: i32, length: i32): i32 {
  const highestZero = <i32>(0x80000000 >>> clz(code ^ ((1 << length) - 1)));
  return (code & (highestZero - 1)) | highestZero;
}

/** Sorts the symbols by the lengths of their codes. Fails if the lengths make no prefix code. */
function sortSymbols(lengths: usize, count: i32): bool {
  memory.fill(COUNTS, 0, 4 * 16);
  for (let symbol = 0; symbol < count; symbol++) {
    const counter = 4 * <usize>load<u8>(lengths + symbol);
    store<i32>(counter, load<i32>(counter, COUNTS) + 1, COUNTS);
  }
  let unused = 1, place = 0;
  for (let length = 1; length <= LONGEST_CODE; length++) {
    const codes = load<i32>(4 * length, COUNTS);
    store<i32>(4 * length, place, COUNTS);
    place += codes;
    unused = 2 * unused - codes;
    if (unused < 0) return false;
  }
  for (let symbol = 0; symbol < count; symbol++) {
    const counter = 4 * <usize>load<u8>(lengths + symbol);
    if (counter == 0) continue;
    const at = load<i32>(counter, COUNTS);
    store<u16>(2 * at, symbol, SORTED);
    store<i32>(counter, at + 1, COUNTS);
  }
  // Only a lone code of one bit, or none at all, may leave others unused.
  return unused == 0 || place == load<i32>(4, COUNTS);
}

function buildTable(table: usize, alphabet: Alphabet, lengths: usize, count: i32): bool {
  if (!sortSymbols(lengths, count)) return false;
  store<i32>(table, INVALID);
  let code = 0, at = 0, branch = (1 << ROOT_BITS) - BRANCH_SIZE;
  for (let length = 1; length <= LONGEST_CODE; length++) {
    // The shorter codes hold whatever one more bit may be.
    if (length <= ROOT_BITS) memory.copy(table + (2 << length), table, 2 << length);
    for (const end = load<i32>(4 * length, COUNTS); at < end; at++, code = nextCode(code, length)) {
      const entry = meaningOf(alphabet, load<u16>(2 * at, SORTED)) + 0x101 * length;
      const root = table + 4 * (code & ROOT_MASK);
      if (length <= ROOT_BITS) {
        store<i32>(root, entry);
        continue;
      }
      if (!(load<i32>(root) & BRANCH)) store<i32>(root, ((branch += BRANCH_SIZE) << 16) | BRANCH);
      for (let i = code >> ROOT_BITS; i < BRANCH_SIZE; i += 1 << (length - ROOT_BITS)) {
        store<i32>(table + 4 * (branch + i), entry);
      }
    }
  }
  return true;
}

function buildTables(symbols: i32, distances: i32): bool {
  return (
    buildTable(SYMBOL_TABLE, Alphabet.Symbols, CODE_LENGTHS, symbols) &&
    buildTable(DISTANCE_TABLE, Alphabet.Distances, CODE_LENGTHS + symbols, distances)
  );
}

function useFixedCodes(): bool {
  memory.fill(CODE_LENGTHS, 8, MOST_SYMBOLS);
  memory.fill(CODE_LENGTHS + 144, 9, 256 - 144);
  memory.fill(CODE_LENGTHS + 256, 7, 280 - 256);
  memory.fill(CODE_LENGTHS + MOST_SYMBOLS, 5, MOST_DISTANCES);
  return buildTables(MOST_SYMBOLS, MOST_DISTANCES);
}

/** The order in which the code of the code lengths is sent: 16, 17, 18, 0, then outwards from 8. */
@inline function sentAs(i: i32): i32 {
  if (i < 4) return (16 + i) % 19;
  return i & 1 ? 8 - ((i - 3) >> 1) : 8 + ((i - 4) >> 1);
}

function readCodes(): bool {
  const symbols = take(5) + 257, distances = take(5) + 1, sent = take(4) + 4;
  if (symbols > 286 || distances > 30) return false;
  for (let i = 0; i < 19; i++) store<u8>(sentAs(i), i < sent ? take(3) : 0, CODE_LENGTHS);
  if (!buildTable(SYMBOL_TABLE, Alphabet.CodeLengths, CODE_LENGTHS, 19)) return false;
  for (let at = 0, length = 0; at < symbols + distances; ) {
    const entry = load<u32>(4 * (peek() & ROOT_MASK), SYMBOL_TABLE);
    const symbol = <i32>(entry >> 16);
    position += entry & 0xff;
    if (entry & INVALID || isPastEnd() || (symbol == 16 && at == 0)) return false;
    if (symbol != 16) length = symbol < 16 ? symbol : 0;
    const end = at + (symbol < 16 ? 1 : symbol < 18 ? 3 + take(symbol - 14) : 11 + take(7));
    if (end > symbols + distances) return false;
    for (; at < end; at++) store<u8>(at, length, CODE_LENGTHS);
  }
  return buildTables(symbols, distances);
}

function copyStored(): bool {
  position = (position + 7) & ~7;
  const count = <usize>take(16);
  if (<usize>take(16) != (count ^ 0xffff)) return false;
  const from = <usize>(position >> 3);
  position += 8 * count;
  if (isPastEnd() || written + count > outputEnd) return false;
  memory.copy(written, from, count);
  written += count;
  return true;
}

@inline function rootEntry(table: usize, bits: u64): u32 {
  return load<u32>(table + 4 * (<u32>bits & ROOT_MASK));
}

@inline function branchEntry(table: usize, root: u32, bits: u64): u32 {
  return load<u32>(table + 4 * ((root >> 16) + ((<u32>bits >> ROOT_BITS) & (BRANCH_SIZE - 1))));
}

/** A length or distance: the entry's value, plus the extra bits that follow its code. */
@inline function amountOf(entry: u32, bits: u64): u32 {
  return (entry >> 16) + ((<u32>bits & ((1 << entry) - 1)) >> ((entry >> 8) & 15));
}

/** Repeats earlier output, a vector at a time. It may write up to 15 bytes past `end`. */
@inline function repeat(to: usize, end: usize, distance: usize): void {
  if (distance >= 16 || to + distance >= end) {
    do v128.store(to, v128.load(to - distance));
    while ((to += 16) < end);
    return;
  }
  const pattern = i8x16.swizzle(v128.load(to - distance), v128.load(16 * distance, PATTERNS));
  const step = 15 - <usize>load<u8>(16 * distance + 15, PATTERNS);
  do v128.store(to, pattern);
  while ((to += step) < end);
}

function decodeSymbols(): bool {
  let to = written;
  let from = <usize>(position >> 3);
  // The low six bits of `held` count the bits that `from` is ahead. More than those may be in `bits`.
  let bits = load<u64>(from) >> (position & 7);
  let held = 56 - <u32>(position & 7);
  from += 7;
  let entry = rootEntry(SYMBOL_TABLE, bits);
  while (from < packedEnd + 8 && to <= outputEnd) {
    // Tops up to 56 bits. A length and its distance take at most 48.
    bits |= load<u64>(from) << held;
    from += 7 - ((held >> 3) & 7);
    held |= 56;
    if (entry & (BRANCH | END | INVALID)) {
      if (entry & BRANCH) entry = branchEntry(SYMBOL_TABLE, entry, bits);
      if (entry & INVALID) return false;
      if (entry & END) {
        position = 8 * <u64>from - ((held - entry) & 63);
        written = to;
        return true;
      }
    }
    if (entry & LITERAL) {
      store<u8>(to++, entry >> 16);
      bits >>= entry;
      held -= entry;
      entry = rootEntry(SYMBOL_TABLE, bits);
      if (!(entry & LITERAL)) continue;
      store<u8>(to++, entry >> 16);
      bits >>= entry;
      held -= entry;
      entry = rootEntry(SYMBOL_TABLE, bits);
      continue;
    }
    const end = to + amountOf(entry, bits);
    bits >>= entry;
    held -= entry;
    entry = rootEntry(DISTANCE_TABLE, bits);
    if (entry & (BRANCH | INVALID)) {
      if (entry & BRANCH) entry = branchEntry(DISTANCE_TABLE, entry, bits);
      if (entry & INVALID) return false;
    }
    const distance = amountOf(entry, bits);
    bits >>= entry;
    held -= entry;
    entry = rootEntry(SYMBOL_TABLE, bits);
    if (end > outputEnd || distance > to - outputStart) return false;
    repeat(to, end, distance);
    to = end;
  }
  return false;
}

@inline function sumOfLanes(lanes: v128): u64 {
  const halves = i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
  return i64x2.extract_lane(halves, 0) + i64x2.extract_lane(halves, 1);
}

function adler32(from: usize, end: usize): u32 {
  const firstWeights = i16x8(16, 15, 14, 13, 12, 11, 10, 9);
  const lastWeights = i16x8(8, 7, 6, 5, 4, 3, 2, 1);
  let low: u64 = 1, high: u64 = 0;
  while (end - from >= 16) {
    const count = min<usize>((end - from) & ~15, ADLER_RUN);
    let sums = i32x4.splat(0), earlierSums = sums, weighted = sums;
    for (const stop = from + count; from < stop; from += 16) {
      const first = v128.load8x8_u(from), last = v128.load8x8_u(from, 8);
      earlierSums = i32x4.add(earlierSums, sums);
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.add(first, last)));
      const products = i32x4.add(i32x4.dot_i16x8_s(first, firstWeights), i32x4.dot_i16x8_s(last, lastWeights));
      weighted = i32x4.add(weighted, products);
    }
    high = (high + count * low + 16 * sumOfLanes(earlierSums) + sumOfLanes(weighted)) % ADLER_MODULUS;
    low = (low + sumOfLanes(sums)) % ADLER_MODULUS;
  }
  for (; from < end; from++) high += low += load<u8>(from);
  return <u32>(((high % ADLER_MODULUS) << 16) | (low % ADLER_MODULUS));
}

/** For each distance below 16, which of the last bytes each lane of a vector repeats. */
function listPatterns(): void {
  for (let distance = 1; distance < 16; distance++) {
    for (let lane = 0; lane < 16; lane++) store<u8>(16 * distance + lane, lane % distance, PATTERNS);
  }
}

function readHeader(): bool {
  const method = take(8), flags = take(8);
  const needsDictionary = flags & 0x20;
  return (method & 15) == 8 && method < 0x80 && (256 * method + flags) % 31 == 0 && !needsDictionary;
}

/** True if the stream is sound, has the right checksum, and fills exactly `size` bytes at `output`. */
export function inflate(packed: usize, packedSize: usize, output: usize, size: usize): bool {
  position = 8 * <u64>packed;
  packedEnd = packed + packedSize;
  outputStart = written = output;
  outputEnd = output + size;
  listPatterns();
  if (!readHeader()) return false;
  for (let isLast = false; !isLast; ) {
    isLast = take(1) == 1;
    const kind = take(2);
    const isSound =
      kind == 0 ? copyStored() : kind < 3 && (kind == 1 ? useFixedCodes() : readCodes()) && decodeSymbols();
    if (!isSound || isPastEnd()) return false;
  }
  const checksum = <usize>((position + 7) >> 3);
  if (written != outputEnd || checksum + 4 > packedEnd) return false;
  return bswap(load<u32>(checksum)) == adler32(output, outputEnd);
}
