// An outage system's export: a row for each event, or for each outage with its start and end.
import { NONE } from '../../graph/arrays/lists.js';
import {
  attributeRules,
  elementKinds,
  type Attributes,
  type ElementKind,
} from '../../grid/attributes.js';
import { eventType } from '../../grid/change.js';
import { busFields } from '../../events/schemas.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import type { EventText } from './text.js';
import { AmbiguousTime, TimeReader } from './times.js';
import type { ReadOptions } from '../read-options.js';
import { booleanOf, spelling } from '../input/values.js';
import { readCell } from '../tables/cells.js';
import { DataTable } from '../tables/data-table.js';
import { Mappings } from '../tables/mappings.js';
import type { Sheet } from '../tables/sheet.js';

const meanings = <T extends string>(words: Record<T, string>) =>
  new Map(
    Object.entries<string>(words).flatMap(([meaning, list]) =>
      list.split(' ').map((word) => [word, meaning as T] as const),
    ),
  );

const KINDS = meanings<ElementKind>({
  line: 'line branch transformer trafo xfmr cable circuit acline transmissionline',
  bus: 'bus busbar node substation station',
  generator: 'generator gen unit generatingunit',
  load: 'load consumer energyconsumer',
  switch: 'switch breaker circuitbreaker cb disconnector isolator',
});
const ACTIONS = meanings({
  outage:
    'outage trip tripped fault down forcedoutage plannedoutage disconnect deenergise deenergize',
  restore:
    'restore restored restoration close reclose reclosed up connect reconnect energise energize returntoservice',
  add: 'add added',
  update: 'update updated',
  remove: 'remove removed',
});
const KIND_FIRST = new RegExp(
  `^(${[...KINDS.keys()].sort((a, b) => b.length - a.length).join('|')})(.+)`,
);

export function tableEvents(sheet: Sheet, options: ReadOptions, grid?: Grid): EventText[] {
  const mappings = new Mappings(options.column);
  const table = new DataTable(sheet, 'event', mappings, options);
  mappings.conclude('events', sheet.file, options.warn);
  const reader = new EventRows(table, options, grid);
  table.report();

  const found: (EventText & { timeMs: number })[] = [];
  let ambiguity: unknown;
  for (const { cells, line, problem } of table.rows()) {
    try {
      if (problem) throw new InputError(problem);
      for (const event of reader.eventsOf(cells)) {
        found.push({ text: JSON.stringify(event), line, timeMs: Date.parse(event.time as string) });
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error instanceof AmbiguousTime)
        ambiguity ??= table.locate(
          error,
          line,
          table.column('date') ?? table.column('time') ?? table.column('start'),
        );
      const fault = error.message;
      found.push({ text: JSON.stringify({ unreadable: fault }), line, fault, timeMs: NaN });
    }
  }
  const times = found.map(({ timeMs }) => timeMs).filter((timeMs) => !Number.isNaN(timeMs));
  // One option settles the whole file, so that is said once, before anything is applied.
  if (ambiguity instanceof Error && times.length === 0) throw ambiguity;
  if (reader.spans) found.sort((a, b) => (a.timeMs || 0) - (b.timeMs || 0));
  else if (
    times[0] > times.at(-1)! &&
    times.every((time, at) => at === 0 || time <= times[at - 1])
  ) {
    table.warnOnce(
      'the newest row comes first, but events are applied from the top; sort the rows by time',
    );
  }
  return found.map(({ text, line, fault }) => (fault ? { text, line, fault } : { text, line }));
}

class EventRows {
  /** Whether a row is a whole outage. */
  readonly spans: boolean;
  private readonly times: TimeReader;
  private readonly places: Map<string, number>;

  constructor(
    private readonly table: DataTable,
    options: ReadOptions,
    private readonly grid?: Grid,
  ) {
    this.spans = Boolean(table.column('start') && (table.column('end') ?? !table.column('type')));
    // An outage's own number is on its restore too, which would then be dropped as a duplicate.
    if (!this.spans) table.reinterpret('outageid');
    if (!this.spans && !table.column('time')) {
      for (const column of table.columns) if (column.field === 'start') column.field = 'time';
    }
    this.places = new Map(table.columns.map(({ field, index }) => [field, index]));
    if (this.spans) this.findDateColumns();
    const dated = ['time', 'date', 'start', 'end', 'startDate', 'endDate'].flatMap(
      (field) => this.places.get(field) ?? [],
    );
    this.times = new TimeReader(options, function* () {
      for (const { cells } of table.rows()) for (const index of dated) yield cells[index];
    });
  }

  eventsOf(cells: string[]): Attributes[] {
    const cell = (field: string) => cells[this.places.get(field) ?? -1] || undefined;
    const type = spelling(cell('type') ?? '');
    const actionOf = (word: string) => {
      const closed = booleanOf(word);
      return (
        ACTIONS.get(word) ?? (closed === undefined ? undefined : closed ? 'restore' : 'outage')
      );
    };
    const [, kindWord = '', rest = type] = (actionOf(type) ? null : KIND_FIRST.exec(type)) ?? [];
    const action = this.spans ? 'outage' : actionOf(rest);
    if (action === undefined) {
      throw new InputError(
        type === '' ? 'the row has no event type' : `unknown event type ${quote(cell('type'))}`,
      );
    }
    const kind = KINDS.get(kindWord) ?? KINDS.get(type) ?? this.kindOf(cell, action);
    const event: Attributes = {
      type: eventType(kind, action),
      [kind]: cell(kind) ?? cell('element'),
    };
    if (kind === 'line' && (action === 'add' || event.line === undefined)) {
      Object.assign(event, { from: cell('from'), to: cell('to'), circuit: cell('circuit') });
    }
    if (action === 'add') for (const field of busFields[kind]) event[field] = cell(field);
    if (kind === 'line' && action === 'outage' && cell('openEnd'))
      event.openEnd = cell('openEnd')!.toLowerCase();
    if (action === 'add' || action === 'update') this.readAttributes(kind, cells, event);
    Object.assign(event, { id: cell('id'), cause: cell('cause') });

    const time = (...fields: string[]) => {
      const text = fields.flatMap((field) => cell(field) ?? []).join(' ');
      const inUtc = fields.some((field) => this.table.column(field)?.unit === 'utc');
      return text === '' ? undefined : this.times.read(text, inUtc);
    };
    if (!this.spans) {
      const whole = /\d{4}|[/-]/.test((cell('time') ?? '').replace(/:.*/, ''));
      return [{ ...event, time: whole ? time('time') : time('date', 'time') }];
    }
    const [start, end] = [time('startDate', 'start'), time('endDate', 'end')];
    if (start === undefined) throw new InputError('the outage has no start');
    if (end === undefined) return [{ ...event, time: start }];
    if (end < start) throw new InputError('the outage ends before it starts');
    const id = cell('id') && `${cell('id')}:end`;
    return [
      { ...event, time: start },
      {
        ...event,
        type: eventType(kind, 'restore'),
        openEnd: undefined,
        id,
        cause: undefined,
        time: end,
      },
    ];
  }

  private kindOf(cell: (field: string) => string | undefined, action: string): ElementKind {
    const stated = KINDS.get(spelling(cell('kind') ?? ''));
    // An export may say "breaker" beside the id of the line that it tripped.
    const isNamed = (stated !== 'switch' && stated !== 'load') || cell(stated) || cell('element');
    if (stated && isNamed) return stated;
    if (cell('switch') && !cell('line')) return 'switch';
    if (cell('line') ?? (cell('from') && cell('to'))) return 'line';
    if (cell('generator')) return 'generator';
    if (cell('load')) return 'load';
    const element = cell('element');
    if (element === undefined) {
      if (cell('bus')) return 'bus';
      throw new InputError(
        'the row names no line, bus or generator; give --column event.line=HEADER',
      );
    }
    if (cell('kind'))
      throw new InputError(`${quote(cell('kind'))} is not a line, a bus or a generator`);
    const { grid } = this;
    const kinds = elementKinds.filter(
      (kind) => grid && action !== 'add' && grid.table(kind).resolve(element) !== NONE,
    );
    // A load that is part of its bus's may share its id with one of the others, which such a row has always meant.
    if (
      kinds.length === 2 &&
      kinds[1] === 'load' &&
      grid!.loads.flag('inBusLoad', grid!.loads.resolve(element))
    )
      kinds.pop();
    if (kinds.length === 1) return kinds[0];
    if (grid && kinds.length === 0 && action !== 'add')
      throw new InputError(`unknown element ${quote(element)}`);
    const remedy = quote(`event.line=${this.table.column('element')!.header}`);
    throw new InputError(
      `${quote(element)} could be a line, a bus or a generator; add a column "kind", or give --column ${remedy}`,
    );
  }

  private readAttributes(kind: ElementKind, cells: string[], event: Attributes): void {
    for (const column of this.table.columns) {
      const { field, index, header } = column;
      if (!cells[index] || !(Object.hasOwn(attributeRules[kind], field) || field === 'inService'))
        continue;
      try {
        readCell(this.table, kind, column, cells[index], event);
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${header}: ${error.message}`) : error;
      }
    }
  }

  /** With "Start Date" beside "Start Time", either alone would give a wrong time. */
  private findDateColumns(): void {
    const { table } = this;
    for (const field of ['start', 'end']) {
      const column = table.column(field);
      const stem = spelling(column?.header ?? '');
      const index = stem.endsWith('time') ? table.indexOf(stem.replace(/time$/, 'date')) : -1;
      if (index < 0) continue;
      this.places.set(`${field}Date`, index);
      table.reinterpret(stem.replace(/time$/, 'date'), { field: `${field}Date` });
    }
  }
}
