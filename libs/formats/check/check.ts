import { Value } from '@sinclair/typebox/value';
import type { Grid } from '../../grid/grid.js';
import { IslandSearch } from '../../grid/island-search.js';
import { NORMALLY_IN_SERVICE } from '../../grid/table.js';
import { busBranch } from '../../topology/bus-branch/bus-branch.js';
import { readingOf } from '../reading.js';
import { unmonitored } from './coverage.js';
import { busesInUse, normalRows } from './findings.js';
import { readingSchema, type GridCheck } from './schemas.js';
import { supplyProblems } from './supply.js';
import { valueProblems } from './values.js';

const rounded = (mw: number) => Number(mw.toFixed(6));

/** What was read, and what is wrong with the grid or missing from it, in its normal state. */
export function checkGrid(source: Grid): GridCheck {
  const stored = source.attributes.fileReading;
  const reading = readingOf(source) ?? (Value.Check(readingSchema, stored) ? stored : undefined);
  const { format, counts, leftOut = [], simplified = [], notes = [] } = reading ?? {};
  const { grid } = busBranch(source, NORMALLY_IN_SERVICE);
  const buses = busesInUse(grid);
  const islands = [...new IslandSearch(grid, NORMALLY_IN_SERVICE).around(buses)];
  const units = normalRows(grid.generators).filter(
    (unit) => !grid.generators.text('injectionType', unit),
  );
  return {
    name: source.attributes.name,
    format,
    counts: counts && { ...counts, ...(counts.loadMw && { loadMw: rounded(counts.loadMw) }) },
    model: {
      buses: grid.buses.count,
      lines: source.lines.count,
      generators: source.generators
        .inOrder()
        .filter((unit) => !source.generators.text('injectionType', unit)).length,
      loads: source.loads.count,
      switches: source.switches.count,
      dcLinks: source.attributes.dcLinks?.length ?? 0,
      islands: islands.length,
      loadMw: rounded(buses.reduce((mw, bus) => mw + grid.demandMw(bus), 0)),
      capacityMw: rounded(units.reduce((mw, unit) => mw + Math.max(0, grid.capacityMw(unit)), 0)),
    },
    leftOut,
    simplified,
    notes,
    problems: [...supplyProblems(grid, islands), ...valueProblems(grid)],
    unmonitored: unmonitored(grid),
  };
}
