// What the monitor cannot watch, for lack of data.
import type { Grid } from '../../grid/grid.js';
import { hasImpedance } from '../../powerflow/branch.js';
import { isStarPoint } from '../../powerflow/violations.js';
import { busesInUse, finding, normalRows, overall } from './findings.js';
import type { Finding } from './schemas.js';
import { PLACEHOLDER_MVA } from './values.js';

export function unmonitored(grid: Grid): Finding[] {
  const { buses, lines, generators } = grid;
  const [allBuses, allLines] = [busesInUse(grid), normalRows(lines)];
  const isRated = (line: number) =>
    ['ratingMva', 'fromRatingMva', 'toRatingMva'].some((name) => {
      const mva = lines.number(name, line);
      return mva > 0 && mva < PLACEHOLDER_MVA;
    }) ||
    ['fromRatingA', 'toRatingA'].some((name, end) => {
      const mva =
        (Math.sqrt(3) * buses.number('kv', lines.bus(line, end)) * lines.number(name, line)) / 1000;
      return mva > 0 && mva < PLACEHOLDER_MVA;
    });
  const isLimited = (bus: number) =>
    buses.number('minVm', bus) > 0 || buses.number('maxVm', bus) > 0;
  return [
    ...overall(
      'no-generators',
      generators.count === 0,
      'no generators',
      'islands are found, but not which of them have lost supply',
    ),
    ...overall(
      'no-load',
      !allBuses.some((bus) => grid.demandMw(bus) > 0),
      'no load',
      'no outage is found to lose any',
    ),
    ...overall(
      'no-impedances',
      !allLines.some((line) => hasImpedance(grid, line)),
      'no impedances',
      'there is no power flow, so no overload or voltage is found',
    ),
    ...finding(
      'no-rating',
      lines,
      allLines.filter((line) => !isRated(line)),
      'lines without a rating',
      'their overloads are not found',
    ),
    ...finding(
      'no-voltage-limits',
      buses,
      allBuses.filter((bus) => !isLimited(bus) && !isStarPoint(grid, bus)),
      'buses without voltage limits',
      'their high and low voltages are not found, unless you give --default-min-vm and --default-max-vm',
    ),
  ];
}
