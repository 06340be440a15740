import { defineConfig } from 'vitest/config';

const cluster = 'test/cluster/**/*.test.ts';

export default defineConfig({
  test: {
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 60_000,
    projects: [
      { extends: true, test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: [cluster] } },
      {
        extends: true,
        // These wait on sessions and heartbeats, so they run once the others have left the cores.
        test: {
          name: 'cluster',
          include: [cluster],
          sequence: { groupOrder: 1 },
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
