import type { Report } from '../../alerts/schemas.js';
import type { GridEvent } from '../../events/events.js';
import { fromGraph, toGraph, type Graph } from '../../grid/graphology.js';
import { analyzeGrid } from '../../studies/centrality/analyze.js';
import { Pipeline, type Outcome, type PipelineOptions } from './pipeline.js';

export type { Outcome };
export type ReplayOptions = PipelineOptions;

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

  /** The present state, as a new graph that later events leave as it is. */
  graph(): Graph {
    return toGraph(this.#pipeline.grid);
  }

  report(): Report {
    return analyzeGrid(this.#pipeline.grid, this.#pipeline.summary.seq).toReport();
  }
}
