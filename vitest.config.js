import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const cluster = 'test/cluster/**/*.test.ts';

/** These start first, in this order, so that the run does not end on one long file. */
const LONG = [
  'cluster/process-faults',
  'dashboard/page',
  'cluster/server-faults',
  'cluster/quiet-faults',
  'end-to-end/stream-cases',
  'test/cluster/',
  'release/package',
  'test/end-to-end/',
];

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => [...LONG, ''].findIndex((part) => moduleId.includes(part));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    // Three keep two cores busy, since many tests wait on sessions, heartbeats and disks.
    maxWorkers: 3,
    sequence: { sequencer: LongestFirst },
    // A worker loads the source once, so a test must undo what it does to a global.
    isolate: false,
    restoreMocks: true,
    testTimeout: 180_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: [cluster, 'test/faults/**'],
        },
      },
      {
        extends: true,
        test: {
          name: 'cluster',
          include: [cluster],
          globalSetup: 'test/cluster/shared-servers.ts',
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
