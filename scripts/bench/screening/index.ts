import type { Benchmarks } from '../measure.js';
import { benchContingencies } from './contingencies.js';
import { benchMinCut } from './min-cut.js';

export const benchmarks: Benchmarks = { contingencies: benchContingencies, mincut: benchMinCut };
