import { ImageGrid, RectilinearGrid, StructuredGrid } from '../../data/grids.ts';
import type { Extent } from '../../data/lattice.ts';
import type { AnyGrid } from './merge-grids.ts';

/** The same arrays under another extent of the same size. */
export function moveGrid(grid: AnyGrid, extent: Extent): AnyGrid {
  if (grid.kind === 'image') return new ImageGrid({ ...grid, extent });
  return grid.kind === 'rectilinear'
    ? new RectilinearGrid({ ...grid, extent })
    : new StructuredGrid({ ...grid, extent });
}
