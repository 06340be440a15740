import type { Benchmarks } from '../measure.js';
import { benchBetweenness } from './betweenness.js';
import { benchEvents } from './components.js';
import { benchPageRank } from './pagerank.js';

export const benchmarks: Benchmarks = {
  events: benchEvents,
  betweenness: benchBetweenness,
  pagerank: benchPageRank,
};
