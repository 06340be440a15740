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
import { durationSeconds, type OutagePeriod } from './periods.js';
import { ACTIONS, DROPPED, KINDS } from './words.js';
import { TimeReader } from './times.js';
import type { ReadOptions } from '../read-options.js';
import { booleanOf, isAbsent, spelling } from '../input/values.js';
import { readCell } from '../tables/cells.js';
import type { DataTable } from '../tables/data-table.js';

const KIND_FIRST = new RegExp(
  `^(${[...KINDS.keys()].sort((a, b) => b.length - a.length).join('|')})(.+)`,
);

/** What one row says: an event, a whole outage, or that its outage did not take place. */
export type Row = { event: Attributes } | { period: Omit<OutagePeriod, 'line'> } | 'dropped';

export class EventRows {
  /** Whether a row is a whole outage. */
  readonly spans: boolean;
  private readonly times: TimeReader;
  private readonly places: Map<string, number>;

  constructor(
    private readonly table: DataTable,
    options: ReadOptions,
    private readonly grid?: Grid,
  ) {
    const ends = table.column('end') ?? table.column('duration');
    this.spans = !table.column('type') || Boolean(table.column('start') && ends);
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

  read(cells: string[]): Row {
    const cell = (field: string) => cells[this.places.get(field) ?? -1] || undefined;
    const type = spelling(cell('type') ?? '');
    const isDropped = DROPPED.test(type) || DROPPED.test(spelling(cell('ticketStatus') ?? ''));
    if (isDropped || booleanOf(cell('cancelled') ?? '')) return 'dropped';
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
    const whole = /\d{4}|[/-]/.test((cell('time') ?? '').replace(/:.*|^0[.,]\d+$/, ''));
    const start =
      this.spans && this.places.has('start')
        ? time('startDate', 'start')
        : whole
          ? time('time')
          : time('date', 'time');
    const ends = action === 'outage' && (cell('end') ?? cell('duration')) !== undefined;
    if (!this.spans && !(ends && start)) return { event: { ...event, time: start } };
    if (start === undefined) throw new InputError('the outage has no start');
    const startMs = Date.parse(start);
    const end = time('endDate', 'end');
    const endMs = end === undefined ? this.endAfter(startMs, cell('duration')) : Date.parse(end);
    if (endMs! < startMs) throw new InputError('the outage ends before it starts');
    return { period: { kind, outage: event, startMs, endMs } };
  }

  private endAfter(startMs: number, duration: string | undefined): number | undefined {
    if (duration === undefined || isAbsent(duration)) return undefined;
    const column = this.table.column('duration')!;
    let seconds = durationSeconds(duration);
    if (seconds === undefined && column.unit === undefined) {
      throw new InputError(
        `the duration ${quote(duration)} has no unit; give --column ${quote(`event.duration=${column.header}:min`)}, or :h`,
      );
    }
    seconds ??= this.table.number(column, duration);
    const endMs = new Date(startMs + Math.round(1000 * seconds)).getTime();
    if (Number.isNaN(endMs)) throw new InputError(`the duration ${quote(duration)} is too long`);
    return endMs;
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
