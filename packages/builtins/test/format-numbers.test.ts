import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatInteger, formatReal, groupDigits } from '../src/io/format/numbers.js';

const options = { seed: 7, numRuns: 500 };
const precisions = fc.integer({ min: 0, max: 30 });

describe('formatReal', () => {
  // JavaScript's conversions are exact too, but round halves up.
  it('agrees with toFixed away from halves', () => {
    const values = fc.oneof(
      fc.double({ min: 0, max: 1e20, noNaN: true }),
      fc.nat().map((count) => count / 1000),
    );
    fc.assert(
      fc.property(values, precisions, (value, precision) => {
        fc.pre(!/^50*$/.test(value.toFixed(100).slice(precision - 100)));
        expect(formatReal(value, 'f', precision)).toBe(value.toFixed(precision));
      }),
      options,
    );
  });

  it('agrees with toExponential away from halves', () => {
    fc.assert(
      fc.property(fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }), precisions, (value, precision) => {
        fc.pre(!/^50*e/.test(value.toExponential(100).slice(precision + 2)));
        expect(formatReal(value, 'e', precision)).toBe(value.toExponential(precision).replace(/(?<=e.)\d$/, '0$&'));
      }),
      options,
    );
  });

  it.each([
    [0.5, 'f', 0, '0'],
    [1.5, 'f', 0, '2'],
    [0.125, 'f', 2, '0.12'],
    [-0.01, 'f', 1, '-0.0'],
    [1e23, 'f', 0, '99999999999999991611392'],
    [10n ** 30n + 1n, 'f', 2, '1000000000000000000000000000001.00'],
    [-(10n ** 400n) - 1n, 'e', 2, '-1.00e+400'],
    [9.9999, 'e', 2, '1.00e+01'],
    [0, 'g', 6, '0'],
    [100000, 'g', 6, '100000'],
    [999999.5, 'g', 6, '1e+06'],
    [0.0001, 'g', 6, '0.0001'],
    [0.00001234, 'g', 6, '1.234e-05'],
    [1234.5, 'g', 0, '1e+03'],
    [-Infinity, 'f', 2, '-inf'],
    [NaN, 'e', 2, 'nan'],
  ])('writes %s in notation %s with precision %i', (value, notation, precision, text) => {
    expect(formatReal(value, notation, precision)).toBe(text);
  });
});

describe('formatInteger', () => {
  it('groups as the English locale does', () => {
    fc.assert(
      fc.property(fc.bigInt(), (value) => {
        expect(formatInteger(value, 0, (whole) => groupDigits(whole, 3, ','))).toBe(value.toLocaleString('en-US'));
      }),
      options,
    );
  });
});
