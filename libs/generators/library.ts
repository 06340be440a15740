// Generated grids and storms, for graphology graphs. docs/guides/research.md is the manual.
import { fromGraph, toGraph, type Graph } from '../grid/graphology.js';
import * as demo from './demo-grid.js';
import * as lebanon from './lebanon.js';
import * as lognormal from './lognormal.js';
import { stormEvents, type StormEvent, type StormOptions } from './storm.js';
import * as substations from './substations/expand.js';

export type { SubstationOptions } from './substations/expand.js';
export type { LebanonOptions } from './lebanon.js';
export type { LognormalOptions } from './lognormal.js';
export type { StormEvent, StormOptions };

/** The generated grid that `gridwarden demo` serves, without its substations. */
export function demoGrid(options?: demo.DemoOptions): Graph {
  return toGraph(demo.demoGrid(options));
}

/** A stand-in: random trees with the component sizes and the degrees of the Lebanese grid. */
export function lebanonGrid(options?: lebanon.LebanonOptions): Graph {
  return toGraph(lebanon.lebanonGrid(options));
}

/** A random graph with log-normal out-degrees. */
export function lognormalGrid(options?: lognormal.LognormalOptions): Graph {
  return toGraph(lognormal.lognormalGrid(options));
}

/** A bus-branch grid with busbars, breakers and disconnectors in place of each bus. */
export function withSubstations(graph: Graph, options?: substations.SubstationOptions): Graph {
  return toGraph(substations.withSubstations(fromGraph(graph), options));
}

/** Outages and repairs, as weather fronts cross the grid. */
export function storm(graph: Graph, options?: StormOptions & { count?: number }): StormEvent[] {
  return [...stormEvents(fromGraph(graph), options)];
}
