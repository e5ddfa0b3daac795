const BYTE_UNITS = ['B', 'KB', 'MB', 'GB'];
const BYTES_PER_KILOBYTE = 1024;
const MILLISECONDS_PER_SECOND = 1000;

function threeDigits(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toFixed(value >= 10 ? 1 : 2);
}

export function formatMilliseconds(milliseconds: number): string {
  return milliseconds < MILLISECONDS_PER_SECOND
    ? `${threeDigits(milliseconds)} ms`
    : `${threeDigits(milliseconds / MILLISECONDS_PER_SECOND)} s`;
}

export function formatBytes(bytes: number): string {
  let unit = 0;
  for (; bytes >= BYTES_PER_KILOBYTE && unit < BYTE_UNITS.length - 1; unit++) bytes /= BYTES_PER_KILOBYTE;
  return `${unit === 0 ? bytes.toFixed(0) : threeDigits(bytes)} ${BYTE_UNITS[unit]}`;
}

export function formatRatio(ratio: number): string {
  return `${threeDigits(ratio)}x`;
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

/** A count with its noun, as in `2 answers`. */
export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}
