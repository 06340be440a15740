// The scenarios' part of the library. docs/scenarios.md is its manual.
import { fromGraph, toGraph, type Graph } from '../grid/graphology.js';
import type { AttackOptions, AttackResult } from './attack/schemas.js';
import { attackOnThreads, type ThreadOptions } from './attack/threads.js';
import * as correlation from './correlation/correlate.js';
import * as census from './islands.js';
import * as lebanon from '../generators/lebanon.js';
import * as lognormal from '../generators/lognormal.js';
import { stormEvents, type StormEvent, type StormOptions } from '../generators/storm.js';

export type { Correlation, CorrelationOptions } from './correlation/correlate.js';
export type { Distributions, IslandList, IslandOptions } from './islands.js';
export type { LebanonOptions } from '../generators/lebanon.js';
export type { LognormalOptions } from '../generators/lognormal.js';
export type { AttackOptions, AttackResult, StormEvent, StormOptions };

/** Removes buses one at a time from a copy of the grid, and follows the loss of connectivity. */
export async function attack(
  graph: Graph,
  options: AttackOptions & ThreadOptions,
): Promise<AttackResult> {
  return (await attackOnThreads(fromGraph(graph), options)).result;
}

/** C(r) of the buses that an attack removes, and its fitted exponent. */
export async function correlate(
  graph: Graph,
  options?: correlation.CorrelationOptions,
): Promise<correlation.Correlation> {
  return correlation.correlate(fromGraph(graph), options);
}

export function islands(graph: Graph, options?: census.IslandOptions): census.IslandList {
  return census.findIslands(fromGraph(graph), options);
}

/** Buses by degree, and islands by size. */
export function distributions(graph: Graph): census.Distributions {
  return census.distributions(fromGraph(graph));
}

/** A stand-in: random trees with the component sizes and the degrees of the Lebanese grid. */
export function lebanonGrid(options?: lebanon.LebanonOptions): Graph {
  return toGraph(lebanon.lebanonGrid(options));
}

/** A random graph with log-normal out-degrees. */
export function lognormalGrid(options?: lognormal.LognormalOptions): Graph {
  return toGraph(lognormal.lognormalGrid(options));
}

/** Outages and repairs, as weather fronts cross the grid. */
export function storm(graph: Graph, options?: StormOptions & { count?: number }): StormEvent[] {
  return [...stormEvents(fromGraph(graph), options)];
}
