let pen: OffscreenCanvasRenderingContext2D | undefined;

/** A canvas knows the names of CSS, so a page need not fetch them. */
export function parseCssColor(text: string): number[] {
  pen ??= new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
  // A canvas ignores what is no colour. It gives back any other as #rrggbb, or as rgba().
  pen.fillStyle = 'transparent';
  pen.fillStyle = text;
  const known = pen.fillStyle;
  const hex = /^#(..)(..)(..)$/.exec(known);
  if (hex) return hex.slice(1).map((digits) => Number.parseInt(digits, 16));
  return /^rgba\((\d+), (\d+), (\d+), (?!0\))/.exec(known)?.slice(1).map(Number) ?? [];
}
