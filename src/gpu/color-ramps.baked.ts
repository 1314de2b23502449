/** d3's colour maps as tables. The browser build puts these values in place of the module. */
import { rgb } from 'd3-color';
import {
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
  schemeTableau10,
} from 'd3-scale-chromatic';

/** A letter for the rise from each byte to the next. Smooth maps repeat these, and so pack well. */
function toRises(cssAt: (fraction: number) => string): string[] {
  const colors = Array.from({ length: 256 }, (_, entry) => rgb(cssAt(entry / 255)));
  return (['r', 'g', 'b'] as const).map((channel) =>
    String.fromCharCode(
      ...colors.map((color, i) => (color[channel] - (colors[i - 1]?.[channel] ?? 0) + 77) & 255),
    ),
  );
}

/** For each map, the rises of red, green and blue over 256 entries. `M` is no rise. */
export const RAMPS = {
  viridis: toRises(interpolateViridis),
  inferno: toRises(interpolateInferno),
  plasma: toRises(interpolatePlasma),
  magma: toRises(interpolateMagma),
  cividis: toRises(interpolateCividis),
  turbo: toRises(interpolateTurbo),
  // The scheme's very ends are so dark that shading would not show on them.
  coolwarm: toRises((fraction) => interpolateRdBu(0.95 - 0.9 * fraction)),
  grays: toRises((fraction) => interpolateGreys(1 - fraction)),
};

export const TABLEAU: readonly string[] = schemeTableau10;
