import type { System } from '../system.ts';

export const LOCATOR_SYSTEMS: readonly System[] = [];
