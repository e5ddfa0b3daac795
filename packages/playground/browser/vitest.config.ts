import { defineConfig } from 'vitest/config';

const TIMEOUT = 120_000;

// Apart from the other tests, because these need Chromium.
export default defineConfig({
  test: {
    include: ['packages/playground/browser/*.test.ts'],
    testTimeout: TIMEOUT,
    hookTimeout: TIMEOUT,
    expect: { poll: { timeout: TIMEOUT / 4 } },
  },
});
