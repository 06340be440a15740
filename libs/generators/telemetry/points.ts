import { STATUS } from '../../events/telemetry/points.js';
import type { Point } from '../../events/telemetry/schemas.js';
import type { Grid } from '../../grid/grid.js';
import type { Table } from '../../grid/table.js';

/** The status of each switch, line, generator and load, and each power, named `kind.id.quantity`. */
export function startingPoints(grid: Grid): Point[] {
  const { buses, lines, generators, loads, switches } = grid;
  const points: Point[] = [];
  const add = (table: Table, slot: number, quantity: string) => {
    const [kind, element] = [table.kind, table.id(slot)];
    const codes = quantity === STATUS && { open: '0', closed: '1' };
    points.push({ point: `${kind}.${element}.${quantity}`, kind, element, quantity, ...codes });
  };
  for (const table of [switches, lines, generators, loads])
    for (const slot of table.inOrder()) add(table, slot, STATUS);
  for (const bus of buses.inOrder()) {
    // Its parts have points of their own.
    if (loads.at(bus).some((load) => loads.flag('inBusLoad', load))) continue;
    for (const quantity of ['loadMw', 'loadMvar'])
      if (buses.number(quantity, bus, 0) !== 0) add(buses, bus, quantity);
  }
  for (const load of loads.inOrder())
    for (const quantity of ['mw', 'mvar']) add(loads, load, quantity);
  for (const unit of generators.inOrder())
    if (generators.text('injectionType', unit) === undefined) add(generators, unit, 'mw');
  return points;
}
