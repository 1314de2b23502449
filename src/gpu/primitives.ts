/** Primitives in a block, which is the unit of frustum culling. The last block has fewer. */
export const BLOCK_SIZE = 16384;

export const PRIMITIVE_KINDS = ['triangles', 'lines', 'points'] as const;

export type PrimitiveKind = (typeof PRIMITIVE_KINDS)[number];
