// A job is one state of some whole regions with what to study in it, as text that any thread or
// process can solve. Slice k of n is every nth contingency from the kth.
import { chunksOf, installChunk, type GridChunk } from '../../../grid/chunk.js';
import { Grid, type GridAttributes } from '../../../grid/grid.js';
import type { Contingency, SecurityOptions } from '../../../powerflow/schemas.js';
import type { SecuritySettings } from '../settings.js';
import type { Margins } from './model.js';
import type { RoundContingency } from './schemas.js';

/** What a contingency of the user's list takes out of these regions. */
export interface ListedPart {
  /** Its place in the list, from 1. */
  number: number;
  part: Contingency;
  /** It is counted in the regions of its first element. */
  counts: boolean;
}

export interface Brief {
  settings: SecuritySettings;
  include: SecurityOptions['include'];
  listed: ListedPart[];
  /** Study the regions as they normally are. */
  normal?: boolean;
  /** Only these contingencies, and those nearest to these buses. */
  only?: { ids: string[]; near: string[] };
  margins?: Margins;
}

export interface Breach {
  kind: 'overload' | 'low' | 'high';
  id: string;
  value: number;
  limit: number;
  base: number | null;
  /** Inside the limit, though by less than the margin. */
  within?: boolean;
  /** The line is judged by a short-term rating that is below its permanent one. */
  lowRating?: boolean;
  /** Of a bus among switches: an id that no split or merge changes. */
  switchyard?: string;
}

/** A contingency that does harm. */
export interface Outcome {
  contingency: RoundContingency;
  /** The buses where it strikes. */
  at: string[];
  diverged: boolean;
  /** Generation that it newly leaves lacking. */
  lackingMw: number;
  breaches: Breach[];
}

export type Place = Pick<RoundContingency, 'title' | 'place' | 'kv'> & { buses: string[] };

/** The result of a slice, or of several. */
export interface Solved {
  contingencies: number;
  unchecked: number;
  outcomes: Outcome[];
  /** By `elementKey`. */
  places: Record<string, Place>;
  /** The buses whose risks are not known. */
  unsolved: string[];
  /** An island has no solution, and not merely for want of generation. */
  diverges: boolean;
}

export const elementKey = ({ kind, id }: { kind: string; id: string }): string =>
  `${kind === 'overload' ? 'line' : 'bus'}:${id}`;

export function joinSolved(parts: Solved[]): Solved {
  return {
    contingencies: parts.reduce((sum, part) => sum + part.contingencies, 0),
    unchecked: parts.reduce((sum, part) => sum + part.unchecked, 0),
    outcomes: parts.flatMap((part) => part.outcomes),
    places: Object.fromEntries(parts.flatMap((part) => Object.entries(part.places))),
    unsolved: parts.flatMap((part) => part.unsolved),
    diverges: parts.some((part) => part.diverges),
  };
}

export function writeState(grid: Grid, buses: number[]): string {
  const attributes = { ...grid.attributes, fileReading: undefined };
  return JSON.stringify({ attributes, chunks: [...chunksOf(grid, buses)] });
}

export const writeJob = (brief: Brief, state: string): string =>
  `${JSON.stringify(brief)}\n${state}`;

export function readJob(job: string): { brief: Brief; grid: Grid } {
  const [brief, { attributes, chunks }] = job
    .split('\n')
    .map((line): unknown => JSON.parse(line)) as [
    Brief,
    { attributes: GridAttributes; chunks: GridChunk[] },
  ];
  const grid = new Grid();
  grid.attributes = attributes;
  for (const chunk of chunks) installChunk(grid, chunk);
  for (const table of brief.normal ? [grid.buses, ...grid.equipment] : []) {
    for (const slot of table.inOrder().filter((one) => table.isAbnormal(one))) {
      const action = table.inService(slot) ? 'outage' : 'restore';
      grid.apply({ kind: table.kind, action, id: table.id(slot) });
    }
  }
  return { brief, grid };
}
