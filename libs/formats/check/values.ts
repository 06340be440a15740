// Values that a grid accepts, but that are more likely a slip or a wrong unit.
import { NONE } from '../../graph/arrays/lists.js';
import type { Grid } from '../../grid/grid.js';
import type { Table } from '../../grid/table.js';
import { hasImpedance } from '../../powerflow/branch.js';
import { hasRatingsOutOfOrder } from '../../powerflow/ratings.js';
import { DEFAULT_BASE_MVA } from '../electrical.js';
import { finding, normalRows } from './findings.js';
import type { Finding } from './schemas.js';

/** Exporters write 9,900 or 9,999 for no limit. */
export const PLACEHOLDER_MVA = 9000;
/** In p.u. of its own rating. No line with more could carry half of that rating. */
const HIGHEST_IMPEDANCE = 2;
const HIGHEST_KILOAMPERES = 30;

/** An absent value is NaN, and so fails every comparison. */
type Rule = [
  code: string,
  what: string,
  effect: string,
  test: (value: (name: string) => number, slot: number) => boolean,
];

function apply(table: Table, rules: Rule[]): Finding[] {
  const rows = normalRows(table);
  return rules.flatMap(([code, what, effect, test]) => {
    const slots = rows.filter((slot) => test((name) => table.number(name, slot), slot));
    return finding(code, table, slots, what, effect);
  });
}

export function valueProblems(grid: Grid): Finding[] {
  return [...lineProblems(grid), ...busProblems(grid), ...generatorProblems(grid)];
}

function lineProblems(grid: Grid): Finding[] {
  const { lines } = grid;
  const baseMva = grid.attributes.baseMva ?? DEFAULT_BASE_MVA;
  const isElectrical = lines.inOrder().some((line) => hasImpedance(grid, line));
  const impedance = (line: number) =>
    Math.hypot(lines.number('r', line, 0), lines.number('x', line, 0));
  const rating = (line: number) => lines.number('ratingMva', line);
  const isRated = (line: number) => rating(line) > 0 && rating(line) < PLACEHOLDER_MVA;
  const isHigh = (line: number) =>
    isRated(line) && (impedance(line) * rating(line)) / baseMva > HIGHEST_IMPEDANCE;
  // A reduced grid has a few such lines, as equivalents. A wrong unit shows in many.
  const rated = lines.inOrder().filter(isRated);
  const inWrongUnit = rated.filter(isHigh).length > rated.length / 4;
  return apply(lines, [
    [
      'no-impedance',
      'lines with no impedance',
      'the power flow takes the two buses of each for one',
      (_, line) => isElectrical && impedance(line) === 0,
    ],
    [
      'high-impedance',
      'lines whose impedance is too high for their rating',
      'the power flow may fail; are ohms taken for per unit?',
      (_, line) => inWrongUnit && isHigh(line),
    ],
    [
      'negative-resistance',
      'lines with a negative resistance',
      'their losses are negative, as only those of an equivalent can be',
      (value, line) => value('r') < 0 && !lines.text('transformerId', line),
    ],
    [
      'implausible-tap',
      'ratios outside 0.7 to 1.3 p.u.',
      'the voltages behind them are far from nominal',
      (value) => value('tap') > 0 && Math.abs(value('tap') - 1) > 0.3,
    ],
    [
      'ratings-out-of-order',
      'lines whose short-term rating is below their permanent one',
      'they are judged more strictly after an outage than before',
      (_, line) => hasRatingsOutOfOrder(grid, line),
    ],
    [
      'self-loop',
      'lines with both ends on one bus',
      'they join nothing',
      (_, line) => lines.bus(line, 0) === lines.bus(line, 1),
    ],
  ]);
}

function busProblems(grid: Grid): Finding[] {
  return apply(grid.buses, [
    [
      'implausible-load',
      `buses whose load is over ${HIGHEST_KILOAMPERES} kA`,
      'flows and lost load may be overstated; is the load in kW?',
      (value, bus) =>
        value('kv') > 0 &&
        Math.abs(grid.loadMw(bus)) > Math.sqrt(3) * value('kv') * HIGHEST_KILOAMPERES,
    ],
    [
      'implausible-voltage-limits',
      'buses whose voltage limits are crossed or far from 1 p.u.',
      'they will always be in violation',
      (value) =>
        value('minVm') > value('maxVm') ||
        value('minVm') > 1.2 ||
        (value('maxVm') > 0 && value('maxVm') < 0.8),
    ],
  ]);
}

function generatorProblems({ buses, generators }: Grid): Finding[] {
  const isUnit = (unit: number) =>
    !generators.flag('externalGrid', unit) && !generators.text('injectionType', unit);
  const regulatesUnknown = (unit: number) => {
    const id = generators.text('regulatedBus', unit);
    return id !== undefined && buses.find(id) === NONE;
  };
  return apply(generators, [
    [
      'implausible-set-point',
      'generators with a voltage set point outside 0.8 to 1.2 p.u.',
      'the power flow may fail; is it in kV?',
      (value) => Math.abs(value('vm') - 1) > 0.2,
    ],
    [
      'over-capacity',
      'generators whose output is over their maxMw',
      'the reserve of their island is misjudged',
      (value, unit) => isUnit(unit) && value('mw') > 1.001 * value('maxMw') + 0.01,
    ],
    [
      'crossed-limits',
      'generators with a lower limit above the upper one',
      'they cannot keep within them',
      (value) => value('minMw') > value('maxMw') || value('minMvar') > value('maxMvar'),
    ],
    [
      'unknown-regulated-bus',
      'generators that regulate an unknown bus',
      'each holds its own bus',
      (_, unit) => regulatesUnknown(unit),
    ],
  ]);
}
