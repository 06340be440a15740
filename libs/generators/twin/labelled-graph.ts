// What a twin takes from a grid: its conducting lines as a simple graph, and a label on each bus.
import type { Adjacency } from '../../graph/arrays/adjacency.js';
import { attributeProblem, attributeRules } from '../../grid/attributes.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { busGraph } from '../../grid/bus-graph.js';

export type LabelValue = string | number | boolean;

export interface LabelledGraph extends Adjacency {
  /** The name of the bus attribute. */
  label: string;
  values: LabelValue[];
  /** By vertex: an index into `values`. */
  labels: Int32Array;
}

export interface LabelOptions {
  /** A bus attribute; by default `generation`, whether the bus has a generator in service. */
  label?: string;
  /** The label of buses that lack the attribute. Without it, such a bus is an error. */
  unlabelled?: LabelValue;
  warn?: (message: string) => void;
}

export const GENERATION = 'generation';
const IDENTIFYING = ['id', 'key', 'name', 'lat', 'lon', 'x', 'y'];
const RESERVED = ['', 'inService', 'generators', '__proto__'];

export function checkLabel(label: unknown): asserts label is string {
  if (typeof label !== 'string' || RESERVED.includes(label) || label.length > limits.idChars) {
    throw new InputError(`${quote(label)} cannot be a label; name an attribute of the buses`);
  }
  if (IDENTIFYING.includes(label)) {
    throw new InputError(`${quote(label)} cannot be the label: it would identify the buses`);
  }
}

/** Why a bus cannot carry this value under this label, or undefined if it can. */
export function valueProblem(label: string, value: unknown): string | undefined {
  const rules = attributeRules.bus;
  if (Object.hasOwn(rules, label)) return attributeProblem(label, rules[label], value);
  const text = typeof value === 'string' && value.length <= limits.textChars;
  return text || typeof value === 'boolean' || Number.isFinite(value)
    ? undefined
    : `a label must be short text, a number, true or false, not ${quote(value)}`;
}

/** Numbers by size, and the rest by spelling. */
export function compareValues(a: LabelValue, b: LabelValue): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  const [first, second] = [a, b].map((value) => `${typeof value} ${value}`);
  return first < second ? -1 : Number(first > second);
}

/** Buses in service, in order. Parallel lines become one link, and self-loops none. */
export function labelledGraph(grid: Grid, options: LabelOptions = {}): LabelledGraph {
  const { slots, ...graph } = busGraph(grid);
  if (graph.count === 0) throw new InputError('the grid has no bus in service');
  return { ...graph, ...labelBuses(grid, Array.from(slots), options) };
}

function labelBuses(grid: Grid, slots: number[], options: LabelOptions) {
  const { label = GENERATION, unlabelled } = options;
  checkLabel(label);
  const found: unknown[] = slots.map(valueReader(grid, label));
  if (!found.some((value) => value !== undefined)) {
    if (options.label !== undefined) throw noSuchLabel(grid, slots, label);
    options.warn?.('the grid has no generators, so every bus has the same label');
    found.fill(false);
  }
  const distinct = new Set<LabelValue>();
  found.forEach((given, vertex) => {
    const value = (found[vertex] = given ?? unlabelled) as LabelValue;
    if (distinct.has(value)) return;
    const problem =
      value === undefined
        ? `it has no ${quote(label)}; give it one, or choose a label for the unlabelled buses`
        : valueProblem(label, value);
    if (problem) throw new InputError(`bus ${quote(grid.buses.id(slots[vertex]))}: ${problem}`);
    distinct.add(value);
  });
  if (distinct.size > Math.min(limits.twinLabelValues, Math.max(2, slots.length - 1))) {
    throw new InputError(
      `${quote(label)} has ${distinct.size} values on ${slots.length} buses, so it would ` +
        `identify them; a label has at most ${limits.twinLabelValues} values, which buses share`,
    );
  }
  // Sorted, since the order of first mention would tell of the file.
  const values = [...distinct].sort(compareValues);
  const indices = new Map<unknown, number>(values.map((value, index) => [value, index]));
  return { label, values, labels: new Int32Array(found.map((value) => indices.get(value)!)) };
}

function valueReader(grid: Grid, label: string): (bus: number) => unknown {
  const { buses, generators } = grid;
  if (label === GENERATION && generators.count > 0) {
    const producing = generators
      .inOrder()
      .filter((generator) => generators.inService(generator) && grid.capacityMw(generator) > 0);
    const supplied = new Set(producing.map((generator) => generators.bus(generator)));
    return (bus) => supplied.has(bus);
  }
  return (bus) => {
    const number = buses.number(label, bus);
    if (!Number.isNaN(number)) return number;
    const notes = buses.notes.get(bus);
    return notes && Object.hasOwn(notes, label) ? notes[label] : undefined;
  };
}

function noSuchLabel(grid: Grid, slots: number[], label: string): InputError {
  const some = slots.slice(0, 100).flatMap((bus) => Object.keys(grid.buses.attributes(bus)));
  const names = new Set([...(grid.generators.count > 0 ? [GENERATION] : []), ...some]);
  const usable = [...names].filter((name) => !IDENTIFYING.includes(name)).slice(0, 20);
  const hint = usable.length > 0 ? `try ${usable.map(quote).join(', ')}` : 'they have none to use';
  return new InputError(`no bus has the attribute ${quote(label)} to be its label; ${hint}`);
}
