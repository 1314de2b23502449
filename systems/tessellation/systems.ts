import type { System } from '../system.ts';
import { tessellateSurfaces } from './tessellate-surfaces.ts';

export const TESSELLATION_SYSTEMS: readonly System[] = [tessellateSurfaces];
