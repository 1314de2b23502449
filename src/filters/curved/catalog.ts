import { tessellateFilter } from './tessellate.ts';

export const CURVED_FILTERS = { tessellate: tessellateFilter } as const;
