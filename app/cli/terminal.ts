/** Control characters, line separators, and the marks that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

const CLEAR_LINE = '\r\x1b[K';

/** Text on one line that a terminal will show and not obey. The escapes are valid in JSON too. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

export function printLines(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

export function printProblem(message: string): void {
  showStatus('');
  process.stderr.write(`cellwright: ${printable(message)}\n`);
}

export function printWarning(message: string): void {
  printProblem(`warning: ${message}`);
}

/** Rewrites a passing line of status, on a terminal only. */
export function showStatus(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + printable(text));
}

/** Lines up the cells of indented rows in columns. */
export function tabulate(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  }
  return cells.map((row) =>
    `  ${row.map((cell, i) => cell.padEnd(widths[i])).join('  ')}`.trimEnd(),
  );
}
