import type { Benchmarks } from '../measure.js';
import { benchConnecting } from './connecting.js';
import { benchStorm } from './storm.js';

export const benchmarks: Benchmarks = { alarms: benchStorm, connecting: benchConnecting };
