const FLOAT_DIGITS = 9;

/** The double with the fewest digits that stands for the same float. */
export function shortestFloat(value: number, leastDigits = 1): number {
  for (let digits = leastDigits; digits <= FLOAT_DIGITS && value !== 0; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return value;
}
