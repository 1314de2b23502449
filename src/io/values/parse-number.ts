/** Fortran writes `D` for the exponent, and drops the letter once the exponent has three digits. */
const DECIMAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([+-]?\d+)|([+-]\d{3}))?$/i;

const INFINITE = /^[+-]?(?:inf|infinity|1\.#inf0*(?:e\+0+)?)$/i;

const UNDEFINED = /^[+-]?(?:nan[qs]?(?:\(\w*\))?|1\.#(?:ind|[qs]nan)0*(?:e\+0+)?)$/i;

/** A number as C, C++, Fortran or Visual C++ prints it, or undefined for any other text. */
export function parseNumber(word: string): number | undefined {
  const parts = DECIMAL.exec(word);
  if (parts) return Number(`${parts[1]}e${parts[2] ?? parts[3] ?? 0}`);
  if (INFINITE.test(word)) return word[0] === '-' ? -Infinity : Infinity;
  return UNDEFINED.test(word) ? NaN : undefined;
}
