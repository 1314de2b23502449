/** A bit of `shading`: the triangle's edges are those of its `outlines`, and not its own sides. */
export const OUTLINED = 8;

/** In `outlines`, what stands for the width of the whole cell. */
export const OUTLINE_UNIT = 16384;
