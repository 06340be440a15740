// The library. docs/library.md is its manual.
import { analyzeGrid } from './libs/studies/centrality/analyze.js';
import { readCompactGrid, type ReadOptions } from './libs/formats/read-grid.js';
import type { GridEvent } from './libs/events/events.js';
import { fromGraph, toGraph, type Graph } from './libs/grid/graphology.js';
import type { Report } from './libs/alerts/schemas.js';
import { demoGrid as compactDemoGrid, type DemoOptions } from './libs/generators/demo-grid.js';
import type { Monitor, MonitorOptions } from './services/monitor/embedded.js';
import { Pipeline, type Outcome, type PipelineOptions } from './libs/history/replay/pipeline.js';

export { Client } from './libs/client/client.js';
export type { Config } from './libs/runtime/config.js';
export type { History, Revised, WhatIf } from './libs/history/schemas.js';
export type { AlertFilter } from './libs/alerts/filter.js';
export { RequestError } from './libs/client/errors.js';
export type { StreamOptions } from './libs/client/stream.js';
export * from './libs/studies/islanding/library.js';
export * from './libs/studies/security/library.js';
export * from './libs/research/library.js';
export * from './libs/research/synthesis-library.js';
export * from './libs/formats/library.js';
export { FileError, InputError } from './libs/grid/errors.js';
export type { ElementEvent } from './libs/events/events.js';
export { limits } from './libs/grid/limits.js';
export type { Alert, Cause, EventResult, StreamMessage, Summary } from './libs/alerts/schemas.js';
export type { Thresholds } from './libs/alerts/thresholds.js';
export type { Graph, GridEvent, Monitor, Outcome, Report };

export type ReplayOptions = PipelineOptions;
export type ServeOptions = Omit<MonitorOptions, 'grid'> & {
  /** A graph, or the path of a grid file. */
  grid?: Graph | string;
};

/** Reads a grid file into a graphology graph. */
export async function readGrid(path: string, options?: ReadOptions): Promise<Graph> {
  return toGraph(await readCompactGrid(path, options));
}

/** The generated grid that `gridwarden demo` serves. */
export function demoGrid(options?: DemoOptions): Graph {
  return toGraph(compactDemoGrid(options));
}

/** The numbers of every bus and line. */
export function analyze(graph: Graph): Report {
  return analyzeGrid(fromGraph(graph)).toReport();
}

/** A copy of a grid that takes events one at a time, through the stages of the live service. */
export class Replay {
  readonly #pipeline: Pipeline;

  constructor(graph: Graph, options?: ReplayOptions) {
    this.#pipeline = new Pipeline(fromGraph(graph), options);
  }

  /** A string is an event's JSON. A bad event is rejected in the outcome; nothing is thrown. */
  apply(event: GridEvent | string): Outcome {
    return this.#pipeline.submit(typeof event === 'string' ? event : JSON.stringify(event));
  }

  summary(): Report['summary'] {
    return this.#pipeline.summary;
  }

  report(): Report {
    return analyzeGrid(this.#pipeline.grid, this.#pipeline.summary.seq).toReport();
  }
}

/** Runs the monitor in this process. Resolves once it is loaded and caught up. */
export async function serve({ grid, ...options }: ServeOptions): Promise<Monitor> {
  // Loaded on demand, so that a program that only analyses never loads the server or the store.
  const { startMonitor } = await import('./services/monitor/embedded.js');
  const compact = typeof grid === 'string' ? await readCompactGrid(grid) : grid && fromGraph(grid);
  return startMonitor({ ...options, grid: compact });
}
