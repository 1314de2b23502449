import { draw } from './draw.ts';
import { resolveColors } from './resolve-colors.ts';
import type { System } from './system.ts';
import { updateLegends } from './update-legends.ts';
import { updateModels } from './update-models.ts';

/** What a frame ends with. */
export const DRAW_SYSTEMS: readonly System[] = [resolveColors, updateLegends, updateModels, draw];
