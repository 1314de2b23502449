import type { System } from '../system.ts';

export const TESSELLATION_SYSTEMS: readonly System[] = [];
