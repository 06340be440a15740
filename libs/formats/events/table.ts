// An outage system's export: a row for each event, or for each outage with its start and end.
import type { Attributes } from '../../grid/attributes.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { counted } from '../output/text.js';
import type { ReadOptions } from '../read-options.js';
import { DataTable } from '../tables/data-table.js';
import { Mappings } from '../tables/mappings.js';
import type { Sheet } from '../tables/sheet.js';
import { eventsOfPeriod, mergePeriods, type OutagePeriod } from './periods.js';
import { EventRows } from './rows.js';
import type { EventText } from './text.js';
import { AmbiguousTime } from './times.js';

/** A row's event, or why it has none. */
interface Entry {
  line: number;
  event?: Attributes;
  fault?: string;
}

interface OutageTable {
  /** As listed, not yet merged. */
  periods: OutagePeriod[];
  /** The other rows. */
  entries: Entry[];
}

const LOOKALIKES = {
  end: /\b(end|ends|ended|finish\w*|stop|return\w*|restor\w*|rts|until|complet\w*|cleared|back|duration|minutes|hours)\b/,
  ticketStatus: /\b(status|state|cancel\w*|withdraw\w*)\b/,
};

function readOutageTable(sheet: Sheet, options: ReadOptions, grid?: Grid): OutageTable {
  const mappings = new Mappings(options.column);
  const table = new DataTable(sheet, 'event', mappings, options);
  mappings.conclude('events', sheet.file, options.warn);
  const reader = new EventRows(table, options, grid);
  table.report();
  warnOfLookalikes(table);

  const { periods, entries }: OutageTable = { periods: [], entries: [] };
  let dropped = 0;
  let ambiguity: unknown;
  for (const { cells, line, problem } of table.rows()) {
    try {
      if (problem) throw new InputError(problem);
      const row = reader.read(cells);
      if (row === 'dropped') dropped++;
      else if ('period' in row) periods.push({ ...row.period, line });
      else entries.push({ event: row.event, line });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const column = table.column('date') ?? table.column('time') ?? table.column('start');
      if (error instanceof AmbiguousTime) ambiguity ??= table.locate(error, line, column);
      entries.push({ fault: error.message, line });
    }
  }
  // One option settles the whole file, so that is said once, before anything is applied.
  const hasTimes = periods.length > 0 || entries.some(({ event }) => event?.time);
  if (ambiguity instanceof Error && !hasTimes) throw ambiguity;
  if (dropped > 0) table.warnOnce(`skipped ${counted(dropped, 'cancelled or withdrawn row')}`);
  return { periods, entries };
}

export function tableEvents(sheet: Sheet, options: ReadOptions, grid?: Grid): EventText[] {
  const { periods, entries } = readOutageTable(sheet, options, grid);
  const bounds = mergePeriods(periods, grid).flatMap((period) =>
    eventsOfPeriod(period).map((event) => ({ event, line: period.line })),
  );
  return inOrderOfTime(entries, bounds).map(({ event, fault, line }) =>
    fault
      ? { text: JSON.stringify({ unreadable: fault }), line, fault }
      : { text: JSON.stringify(event), line },
  );
}

/** A row without a time stays behind the one above it. */
function inOrderOfTime(entries: Entry[], bounds: Entry[]): Entry[] {
  const timeOf = ({ event }: Entry) => Date.parse(event?.time as string);
  const times = entries.map(timeOf).filter((timeMs) => !Number.isNaN(timeMs));
  // Rows of the same time are then newest first too.
  const isNewestFirst =
    times[0] > times.at(-1)! && times.every((time, at) => at === 0 || time <= times[at - 1]);
  let lastMs = -Number.MAX_VALUE;
  return [...(isNewestFirst ? entries.toReversed() : entries), ...bounds]
    .map((entry) => ({
      entry,
      timeMs: (lastMs = Number.isNaN(timeOf(entry)) ? lastMs : timeOf(entry)),
    }))
    .sort((a, b) => a.timeMs - b.timeMs)
    .map(({ entry }) => entry);
}

function warnOfLookalikes(table: DataTable): void {
  for (const header of table.ignored()) {
    const words = header
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .replaceAll('_', ' ')
      .toLowerCase();
    for (const [field, pattern] of Object.entries(LOOKALIKES)) {
      if (!pattern.test(words)) continue;
      const meant = field === 'end' && /duration|minutes|hours/.test(words) ? 'duration' : field;
      table.warnOnce(
        `the column ${quote(header)} looks like ${field === 'end' ? 'the end of an outage' : 'a status'}, but is not used; to use it, give --column ${quote(`event.${meant}=${header}`)}`,
      );
      break;
    }
  }
}
