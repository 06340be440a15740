// A simple graph has a given distribution if and only if each class has as many link ends as its
// buses have stubs, and no pair of classes has more links than pairs of buses.
import { InputError, quote } from '../../grid/errors.js';
import { isObject } from '../../grid/json.js';
import { limits } from '../../grid/limits.js';
import type { BusClass, Distribution, LinkCount } from './distribution.js';
import { checkLabel, valueProblem, type LabelValue } from './labelled-graph.js';
import type { Shape } from './shape.js';

const isCount = (value: unknown): value is number =>
  Number.isSafeInteger(value) && (value as number) >= 0;

/** A checked copy of what should be a distribution. */
export function checkedDistribution(given: unknown): Distribution {
  if (!isObject(given) || !Array.isArray(given.classes) || !Array.isArray(given.links)) {
    throw new InputError('not a distribution: expected "label", "classes" and "links"');
  }
  const { label } = given;
  if (label === undefined) throw new InputError('the distribution has no "label"');
  checkLabel(label);
  const classes = checkedClasses(given.classes, label);
  const links = checkedLinks(given.links, classes.length);
  checkRealisable(classes, links);
  const shape = given.shape === undefined ? undefined : checkedShape(given.shape);
  return { label, classes, links, ...(shape && { shape }) };
}

function checkedClasses(list: unknown[], label: string): BusClass[] {
  const seen = new Set<string>();
  const classes = list.map((item, place) => {
    const fault = (reason: string) => new InputError(`classes[${place}]: ${reason}`);
    if (!isObject(item)) throw fault('expected "value", "degree" and "buses"');
    const { value, degree, buses } = item;
    const problem = valueProblem(label, value);
    if (problem !== undefined) throw fault(problem);
    if (!isCount(degree)) throw fault(`degree must be a whole number, not ${quote(degree)}`);
    if (!isCount(buses) || buses === 0) {
      throw fault(`buses must be a whole number from 1 up, not ${quote(buses)}`);
    }
    const key = JSON.stringify([value, degree]);
    if (seen.has(key)) throw fault('an earlier class has the same value and degree');
    seen.add(key);
    return { value: value as LabelValue, degree, buses };
  });
  if (classes.length === 0) throw new InputError('the distribution has no buses');
  if (new Set(classes.map(({ value }) => value)).size > limits.twinLabelValues) {
    throw new InputError(`the label has over ${limits.twinLabelValues} values`);
  }
  return classes;
}

function checkedLinks(list: unknown[], classes: number): LinkCount[] {
  const seen = new Set<number>();
  return list.map((item, place) => {
    const fault = (reason: string) => new InputError(`links[${place}]: ${reason}`);
    if (!Array.isArray(item) || item.length !== 3 || !item.every(isCount)) {
      throw fault(`expected three whole numbers, [class, class, links], not ${quote(item)}`);
    }
    const [first, second] = [Math.min(item[0], item[1]), Math.max(item[0], item[1])];
    if (second >= classes) throw fault(`no class ${second}; they go from 0 to ${classes - 1}`);
    if (seen.has(first * classes + second)) throw fault('this pair of classes came earlier');
    seen.add(first * classes + second);
    return [first, second, item[2]];
  });
}

function checkRealisable(classes: BusClass[], links: LinkCount[]): void {
  const fault = (reason: string) =>
    new InputError(`no simple graph has this distribution: ${reason}`);
  const named = (place: number) =>
    `class ${place} (label ${quote(classes[place].value)}, degree ${classes[place].degree})`;
  const ends = new Float64Array(classes.length);
  for (const [first, second, count] of links) {
    const { buses } = classes[first];
    const room = first === second ? (buses * (buses - 1)) / 2 : buses * classes[second].buses;
    if (count > room) {
      const other = first === second ? 'itself' : named(second);
      throw fault(`${named(first)} has room for ${room} links to ${other}, not ${count}`);
    }
    ends[first] += count;
    ends[second] += count;
  }
  classes.forEach(({ degree, buses }, place) => {
    if (ends[place] === degree * buses) return;
    throw fault(`${named(place)} needs ${degree * buses} link ends, and has ${ends[place]}`);
  });
}

function checkedShape(shape: unknown): Shape {
  if (!isObject(shape)) throw new InputError('"shape" must be an object');
  const field = (name: keyof Shape, what: string, accepts: (value: number) => boolean) => {
    const value = shape[name];
    if (typeof value === 'number' && Number.isFinite(value) && accepts(value)) return value;
    throw new InputError(`shape.${name} must be ${what}, not ${quote(value)}`);
  };
  const count = (name: keyof Shape) =>
    field(name, 'a whole number from 1 up', (value) => isCount(value) && value > 0);
  return {
    islands: count('islands'),
    largestIsland: count('largestIsland'),
    pathLength: field('pathLength', 'a number from 0 up', (value) => value >= 0),
    transitivity: field('transitivity', 'from 0 to 1', (value) => value >= 0 && value <= 1),
  };
}
