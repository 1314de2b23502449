/** Bounds on what a file may ask for, far above real use. docs/files.md states them. */
export const LIMITS = {
  /** The default for the `maxBytes` option: all arrays and unpacked files of one read. */
  bytes: 2 ** 34,
  /** One name, attribute, keyword or header line. */
  textBytes: 2 ** 20,
  /** One value of a string array. */
  stringBytes: 2 ** 28,
  /** Values in a string array. */
  strings: 2 ** 26,
  /** XML elements inside each other. */
  nesting: 128,
  /** XML elements in one file. */
  elements: 2 ** 22,
  /** Files in a chain, each referring to the next. */
  referenceDepth: 16,
  /** Files opened by one read. */
  files: 2 ** 18,
  /** Values in a tuple. */
  components: 2 ** 24,
  /** Warnings passed on by one read. */
  warnings: 100,
} as const;
