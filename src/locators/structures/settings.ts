/** The controls of a build, with defaults that differ between structures left open. */
export interface BuildSettings {
  readonly structure?: 'auto' | 'bvh' | 'bins';
  readonly cellsPerNode?: number;
  readonly level?: number | 'auto';
  readonly maxLevel?: number;
  readonly cacheCellBounds?: boolean;
}

/** Searches keep their stacks in arrays of a fixed length. */
export const DEEPEST_LEVEL = 128;
