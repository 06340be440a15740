import type { Benchmarks } from '../measure.js';

export const benchmarks: Benchmarks = {};
