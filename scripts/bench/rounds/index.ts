// The live security rounds in a storm on case_ACTIVSg2000, and shared between study workers.
import { dirname, join } from 'node:path';
import type { Benchmarks } from '../measure.js';

// Loaded when run, so that the other benchmarks do without kafkajs.
export const benchmarks: Benchmarks = {
  async rounds(besideGrid) {
    const { benchStorm } = await import('./storm.js');
    return [await benchStorm(join(dirname(besideGrid), 'case_ACTIVSg2000.m'))];
  },
  async 'rounds-workers'(path) {
    const { benchWorkers } = await import('./workers.js');
    return [await benchWorkers(path)];
  },
};
