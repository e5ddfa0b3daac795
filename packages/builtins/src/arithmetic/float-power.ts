/** Splits a double into two halves whose products are exact (Dekker, "A Floating-Point Technique"). */
const SPLITTER = 2 ** 27 + 1;
/** Within these bounds no intermediate result overflows, and no correction underflows. */
const LARGEST = 1e290;
const SMALLEST = 1e-290;

/** What rounding takes away from a product. */
function roundingError(left: number, right: number): number {
  const leftHigh = SPLITTER * left - (SPLITTER * left - left);
  const rightHigh = SPLITTER * right - (SPLITTER * right - right);
  const leftLow = left - leftHigh;
  const rightLow = right - rightHigh;
  return leftHigh * rightHigh - left * right + leftHigh * rightLow + leftLow * rightHigh + leftLow * rightLow;
}

/**
 * V8's `**` can miss the nearest double, as for `10 ** -5`. Integer exponents are therefore done by squaring, with
 * the error of each step carried along in a second double.
 */
export function floatPower(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  const rough = base === 1 ? 1 : base ** exponent;
  const count = Math.abs(exponent);
  if ((count | 0) !== count || count === 0 || !(Math.abs(rough) > SMALLEST && Math.abs(rough) < LARGEST)) return rough;
  let high = base;
  let low = 0;
  for (let bit = 30 - Math.clz32(count); bit >= 0; bit--) {
    low = roundingError(high, high) + 2 * high * low;
    high *= high;
    if (((count >> bit) & 1) === 0) continue;
    low = roundingError(high, base) + low * base;
    high *= base;
  }
  if (exponent > 0) return high + low;
  const inverse = 1 / high;
  return inverse + inverse * (1 - inverse * high - roundingError(inverse, high) - inverse * low);
}
