import type { Benchmarks } from '../measure.js';

// Loaded when run, so that the other benchmarks do without kafkajs.
export const benchmarks: Benchmarks = {
  'cluster-throughput': async () => (await import('./throughput.js')).benchThroughput(),
  'cluster-response': async (grid) => (await import('./response.js')).benchResponse(grid),
};
