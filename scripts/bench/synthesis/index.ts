import type { Benchmarks } from '../measure.js';
import { benchSparsify } from './sparsify.js';
import { benchTwin } from './twin.js';

export const benchmarks: Benchmarks = { twin: benchTwin, sparsify: benchSparsify };
