import type { Report } from '../../alerts/schemas.js';
import { fromGraph, type Graph } from '../../grid/graphology.js';
import { analyzeGrid } from './analyze.js';

/** The numbers of every bus and line. */
export function analyze(graph: Graph): Report {
  return analyzeGrid(fromGraph(graph)).toReport();
}
