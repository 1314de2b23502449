/**
 * A shared buffer is freed only after every thread that has seen it has collected its garbage, but
 * V8 does not count shared buffers when it decides to collect. A drag would fill the machine with
 * dead results. So each thread counts for itself, and now and then allocates a large plain
 * buffer, which V8 does count. Nothing touches that one, so it takes address space and no memory.
 */

/** Above V8's threshold of 64 MB, and above the size at which allocators map fresh pages. */
const BALLAST_BYTES = 96 * 2 ** 20;

/** A collection takes some milliseconds in each thread, so a quick run of jobs may leave more. */
const LEAST_PAUSE_MS = 250;
const MOST_BYTES = 2 * BALLAST_BYTES;

let counted = 0;
let promptedAt = -Infinity;

/** The latest ballast. It must grow old, since minor collections would not free old results. */
const ballast: ArrayBuffer[] = [];
const BALLAST_KEPT = 2;

/** Notes that this thread has made, or been sent, this much new shared memory. */
export function countSharedBytes(byteLength: number): void {
  counted += byteLength;
  if (counted < BALLAST_BYTES) return;
  if (counted >= MOST_BYTES || performance.now() - promptedAt > LEAST_PAUSE_MS) promptCollection();
}

/** For a moment when much has just become garbage, such as between two pieces of a stream. */
export function promptCollection(): void {
  counted = 0;
  promptedAt = performance.now();
  try {
    if (ballast.push(new ArrayBuffer(BALLAST_BYTES)) > BALLAST_KEPT) ballast.shift();
  } catch {
    // The engine has collected all that it could before it refused.
  }
}
