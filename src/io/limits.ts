/** Bounds on what a file may ask for, far above real use. docs/files.md states them. */
export const LIMITS = {
  /** Without the `maxBytes` option, a read may unpack to this many bytes… */
  baseBytes: 2 ** 30,
  /** …and this many more for each byte of its files. */
  expansion: 256,
  /** One name, attribute, keyword or line of text. */
  textBytes: 2 ** 20,
  /** One value of a string array, or a .series file. */
  stringBytes: 2 ** 28,
  /** Values in a string array. */
  strings: 2 ** 24,
  /** XML elements, or blocks, inside each other. */
  nesting: 128,
  /** Elements, attributes and comments in one XML file. */
  xmlNodes: 2 ** 20,
  /** Blocks side by side, or materials. */
  blocks: 2 ** 20,
  /** Files in a chain, each referring to the next. */
  referenceDepth: 16,
  /** How often one read may open files that it has opened before. */
  reopenings: 2 ** 12,
  /** Values in a tuple. */
  components: 2 ** 20,
  /** Points along one axis of an image. */
  axisPoints: 2 ** 24,
  /** Warnings passed on by one read. */
  warnings: 100,
} as const;
