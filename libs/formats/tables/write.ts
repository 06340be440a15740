import { busFields } from '../../events/schemas.js';
import type { Attributes } from '../../grid/attributes.js';
import type { Grid } from '../../grid/grid.js';
import type { Table } from '../../grid/table.js';
import { csvCell } from '../input/csv-cell.js';
import { FREE_PREFIX, freeText } from './free-columns.js';
import { attributeNames } from '../attribute-names.js';
import { beyondLines } from '../edge-list/write.js';

type Cell = Parameters<typeof csvCell>[0];

const LINK_FIELDS = 'id from to inService fromMw toMw fromMvar toMvar'.split(' ');

const row = (cells: Cell[]) => `${cells.map(csvCell).join(',')}\n`;

/** The files of a folder of tables. Empty ones are written too, so that no older one lingers. */
export function csvFiles(
  grid: Grid,
  warn: (message: string) => void,
): Record<string, Iterable<string>> {
  if ([grid.buses, ...grid.equipment].some((table) => table.hasAbnormal())) {
    warn('tables hold no outages: each present status is written as the normal one');
  }
  const { name, baseMva = 100, dcLinks = [], ...free } = grid.attributes;
  const links = dcLinks as unknown as Record<string, Cell>[];
  return {
    'grid.csv': [
      row(['name', 'baseMva', ...Object.keys(free).map((key) => FREE_PREFIX + key)]),
      row([name, baseMva, ...Object.values(free).map(freeText)]),
    ],
    'buses.csv': tableText(grid, grid.buses),
    'lines.csv': tableText(grid, grid.lines),
    'generators.csv': tableText(grid, grid.generators),
    'loads.csv': tableText(grid, grid.loads),
    'switches.csv': tableText(grid, grid.switches),
    'dc-links.csv': [LINK_FIELDS, ...links.map((link) => LINK_FIELDS.map((f) => link[f]))].map(row),
  };
}

export function linesCsvText(grid: Grid, warn: (message: string) => void): Iterable<string> {
  const lost = beyondLines(grid).join(', ');
  if (lost)
    warn(`one CSV file holds only lines, and leaves out ${lost}; name a folder to keep all`);
  return tableText(grid, grid.lines);
}

function* tableText(grid: Grid, table: Table): Generator<string> {
  const { known, free } = attributeNames(table);
  // This column tells the reader to take the loads and their buses as they stand.
  if (table.kind === 'load' && !known.includes('inBusLoad')) known.push('inBusLoad');
  const freeNames = free.map((name) => FREE_PREFIX + name);
  yield row(['id', ...busFields[table.kind], 'inService', ...known, ...freeNames]);
  for (const slot of table.inOrder()) {
    const attributes: Attributes = table.attributes(slot);
    const own = (name: string) => (Object.hasOwn(attributes, name) ? attributes[name] : undefined);
    yield row([
      table.id(slot),
      ...grid.busIds(table, slot),
      table.inService(slot),
      ...known.map((name) =>
        Array.isArray(attributes[name])
          ? JSON.stringify(attributes[name])
          : (attributes[name] as Cell),
      ),
      ...free.map((name) => freeText(own(name))),
    ]);
  }
}
