// What a reproduction finds. It is plain data: the JSON, the HTML and the terminal all show it.
import type { Grid } from '../../grid/grid.js';
import { efforts, type Effort, type StudyName } from './names.js';

export interface Figure {
  name: string;
  /** Text where the paper gives no single number, and null where it gives nothing. */
  published: number | string | null;
  /** Computed in this run; null if it was not, and then `notRun` says why. */
  ours: number | string | null;
  unit?: '%' | 's';
  /** With which `ours` is shown. */
  decimals?: number;
  notRun?: string;
}

export interface Axis {
  label: string;
  log?: boolean;
}

export interface Series {
  name: string;
  points: [number, number][];
  /** Rings are published figures. */
  mark: 'line' | 'dots' | 'rings';
  /** A place in the palette; by default the series' own. */
  colour?: number;
}

export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
}

export interface Section {
  title: string;
  /** What it ran on, and whether that is a generated stand-in for the paper's data. */
  input: string;
  standIn: boolean;
  figures: Figure[];
  /** Why ours and the published figures differ. */
  notes: string[];
  charts?: Chart[];
}

export interface Study {
  number: number;
  name: StudyName;
  title: string;
  authors: string;
  work: string;
  seconds: number;
  sections: Section[];
}

export interface Reproduction {
  version: string;
  time: string;
  machine: string;
  seed: number;
  effort: Effort;
  studies: Study[];
}

/** What the studies are given. Any of the data may be missing. */
export interface Setting {
  seed: number;
  effort: Effort;
  /** MATPOWER cases by name. */
  cases?: Map<string, Grid>;
  blogs?: Grid;
  /** A grid with coordinates. */
  mapped?: Grid;
}

export const affords = ({ effort }: Setting, needed: Effort): boolean =>
  efforts.indexOf(effort) >= efforts.indexOf(needed);

export const tooLong = (figure: Omit<Figure, 'ours'>, needed: Effort): Figure => ({
  ...figure,
  ours: null,
  notRun: `--effort ${needed}`,
});

export async function timed<T>(work: () => T | Promise<T>): Promise<{ value: T; seconds: number }> {
  const startMs = performance.now();
  const value = await work();
  return { value, seconds: (performance.now() - startMs) / 1000 };
}

/** For work so short that one timing would mostly show the compiler warming up. */
export function fastest<T>(tries: number, work: () => T): { value: T; ms: number } {
  const timings = Array.from({ length: tries }, () => {
    const startMs = performance.now();
    return { value: work(), ms: performance.now() - startMs };
  });
  return timings.sort((a, b) => a.ms - b.ms)[0];
}

export const grouped = (value: number, decimals?: number): string =>
  value.toLocaleString('en-US', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals ?? 6,
  });

/** A figure's name, its published value and ours, as a reader sees them. */
export function cellsOf({ name, published, ours, unit, decimals = 0, notRun }: Figure): string[] {
  const suffix = unit === undefined ? '' : unit === '%' ? unit : ` ${unit}`;
  const show = (value: Figure['ours'], places?: number) =>
    typeof value === 'number' ? grouped(value, places) + suffix : (value ?? '–');
  return [name, show(published), notRun ? `not run (${notRun})` : show(ours, decimals)];
}
