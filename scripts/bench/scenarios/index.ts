import type { Benchmarks } from '../measure.js';
import { benchAttack } from './attack.js';

export const benchmarks: Benchmarks = { attack: benchAttack };
