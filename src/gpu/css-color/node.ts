import { color } from 'd3-color';

/** Red, green and blue from 0 to 255, or nothing for what is no colour. */
export function parseCssColor(text: string): number[] {
  // d3 knows only the form of rgb() and hsl() that has commas.
  const rgb = color(text.replace(/(?<=[\d%])\s+(?=[\d.])/g, ','))?.rgb();
  return rgb ? [rgb.r, rgb.g, rgb.b] : [];
}
