import { Type, type TObject } from '@sinclair/typebox';
import { TypeCompiler, type TypeCheck } from '@sinclair/typebox/compiler';
import {
  attributeProblem,
  attributeRules,
  withTextIds,
  type Attributes,
  type LineEnd,
} from '../grid/attributes.js';
import { eventType, type Change } from '../grid/change.js';
import { InputError, messageOf, quote } from '../grid/errors.js';
import {
  batchSchema,
  busFields,
  byLineEnds,
  elementEventsOf,
  type EventForm,
  orderSchemas,
  scanSchema,
  TIME_FORM,
  TIME_PATTERN,
} from './schemas.js';
import { isObject } from '../grid/json.js';
import { limits } from '../grid/limits.js';
import { takeOtherNames, withoutEnvelope } from './envelopes.js';
import { RULES_VERSION } from './rules.js';
import type { PointValue, Reading } from './telemetry/schemas.js';

type Id = string | number;
type StatusAction = 'outage' | 'restore' | 'remove';

interface Envelope {
  id?: Id;
  time?: string;
  cause?: string;
}

export type ElementEvent = Envelope &
  (
    | { type: `bus.${StatusAction}`; bus: Id }
    | { type: `line.${StatusAction}`; line: Id; openEnd?: LineEnd }
    | { type: `generator.${StatusAction}`; generator: Id }
    | ({ type: 'bus.add' | 'bus.update'; bus: Id } & Attributes)
    | ({ type: 'line.add'; line: Id; from: Id; to: Id } & Attributes)
    | ({ type: 'line.update'; line: Id } & Attributes)
    | ({ type: `line.${StatusAction | 'update'}`; from: Id; to: Id; circuit?: Id } & Attributes)
    | ({ type: 'generator.add'; generator: Id; bus: Id } & Attributes)
    | ({ type: 'generator.update'; generator: Id } & Attributes)
    | { type: `load.${StatusAction}`; load: Id }
    | ({ type: 'load.add'; load: Id; bus: Id } & Attributes)
    | ({ type: 'load.update'; load: Id } & Attributes)
    | { type: 'switch.open' | 'switch.close' | 'switch.remove'; switch: Id }
    | ({ type: 'switch.add'; switch: Id; from: Id; to: Id } & Attributes)
    | ({ type: 'switch.update'; switch: Id } & Attributes)
  );

/** An event as producers write it. */
export type GridEvent =
  | ElementEvent
  | (Envelope & { type: 'batch'; events: ElementEvent[] })
  | TelemetryEvent
  | (Envelope & { type: 'point.override'; point: Id; value: PointValue; by?: string })
  | (Envelope & { type: 'point.release'; point: Id; by?: string });

export type TelemetryEvent = Envelope & { type: 'telemetry'; values: Reading[] };

/** An override or, without a value, its release. */
export interface PointOrder {
  point: string;
  value?: PointValue;
  by?: string;
}

/** A well-formed event. Whether it fits the grid is for the router to say. */
export interface ParsedEvent {
  id?: string;
  timeMs?: number;
  cause?: string;
  batch: boolean;
  changes: Change[];
  /** The values of a scan, not yet checked. */
  readings?: unknown[];
  order?: PointOrder;
  /** Why part of it was ignored. */
  remark?: string;
  /** It was exported from a log in which updates applied whatever their times. */
  unordered?: boolean;
}

type Fields = Record<string, unknown>;

const spelling = (field: string) => field.toLowerCase().replace(/[\s_-]/g, '');

/** One event type's schema, and the words for each way of missing it. */
class Form {
  private checker: TypeCheck<TObject> | undefined;
  private readonly spellings: Map<string, string>;
  /** Those that an event of this type sets. */
  readonly attributes: Set<string>;

  constructor(
    private readonly schema: TObject,
    readonly element?: Pick<Change, 'kind' | 'action'>,
  ) {
    const fields = Object.keys(schema.properties);
    const rules = element ? attributeRules[element.kind] : {};
    const setsAll = element?.action === 'add' || element?.action === 'update';
    this.attributes = new Set(
      fields.filter((f) => (setsAll ? Object.hasOwn(rules, f) : f === 'openEnd')),
    );
    // Producers have long sent fields of their own such as substation_id, which stay ignored.
    const watched = fields.filter((f) => element?.kind !== 'bus' || rules[f]?.since === undefined);
    this.spellings = new Map(watched.map((f) => [spelling(f), f]));
  }

  /** Whether it would use a field, or refuse it as a misspelling. */
  heeds(field: string): boolean {
    return Object.hasOwn(this.schema.properties, field) || this.spellings.has(spelling(field));
  }

  check(fields: Fields): void {
    for (const field in fields) {
      // Exporters write null for what they lack.
      if (fields[field] === null) delete fields[field];
      else if (!Object.hasOwn(this.schema.properties, field)) this.checkExtra(field);
    }
    this.checker ??= TypeCompiler.Compile(this.schema);
    if (this.checker.Check(fields)) return;
    if (this.element) Object.assign(fields, withTextIds(this.element.kind, fields));
    if (this.checker.Check(fields)) return;
    const field = this.checker.Errors(fields).First()!.path.split('/')[1];
    throw new InputError(this.fault(field, fields[field]));
  }

  /** A producer's own fields are ignored, unless ignoring one would surely be a misreading. */
  private checkExtra(field: string): void {
    const meant = this.spellings.get(spelling(field));
    if (meant) throw new InputError(`unknown field ${quote(field)}; did you mean "${meant}"?`);
    if (this.element?.action !== 'update') return;
    const { kind } = this.element;
    if (field === 'inService') {
      throw new InputError(
        `an update cannot set inService; send ${eventType(kind, 'outage')} or ${eventType(kind, 'restore')}`,
      );
    }
    if (busFields[kind].includes(field)) {
      throw new InputError(`an update cannot set "${field}"; remove the ${kind} and add it again`);
    }
  }

  private fault(field: string, value: unknown): string {
    if (value === undefined) return `${this.schema.title} needs the field "${field}"`;
    const rule = this.element && attributeRules[this.element.kind][field];
    const problem = rule && attributeProblem(field, rule, value);
    if (problem) return problem;
    if (field === 'time') return timeFault(value);
    if (field === 'values') return 'values must be a list of {point, value}';
    if (field === 'value') return `value must be a number, "open" or "closed", not ${quote(value)}`;
    if (field === 'events') return `events must be a list of 1 to ${limits.batchEvents} events`;
    const expected =
      field === 'inService'
        ? 'true or false'
        : field === 'cause' || field === 'by'
          ? `text of at most ${limits.textChars} characters`
          : `an id (1 to ${limits.idChars} characters, or a number below 2^53)`;
    return `${field} must be ${expected}, not ${quote(value)}`;
  }
}

const batchForm = new Form(batchSchema(Type.Unknown()));
const scanForm = new Form(scanSchema(Type.Unknown()));
const formsOf = (events: EventForm[]) =>
  new Map<unknown, Form>(
    events.map(({ schema, ...element }) => [schema.title, new Form(schema, element)]),
  );
/** By version of the rules. */
const forms: Record<'byId' | 'byEnds', Map<unknown, Form>>[] = [];

function formOf(fields: Fields, version: number): Form | undefined {
  if (forms[version] === undefined) {
    const events = elementEventsOf(version);
    forms[version] = {
      byId: formsOf(events).set('batch', batchForm),
      byEnds: formsOf(byLineEnds(events)),
    };
    if (version >= 2) {
      forms[version].byId.set('telemetry', scanForm);
      for (const schema of orderSchemas) forms[version].byId.set(schema.title, new Form(schema));
    }
  }
  const { byId, byEnds } = forms[version];
  const namesEnds = (fields.line ?? null) === null && (fields.from ?? fields.to ?? null) !== null;
  return (namesEnds && byEnds.get(fields.type)) || byId.get(fields.type);
}

/** The most bytes that a text may have, by its look. */
export function byteLimitOf(text: string, version = RULES_VERSION): number {
  return version >= 2 && /[."]telemetry\b/.test(text) ? limits.scanBytes : limits.eventBytes;
}

function checkSize(text: string, limit: (text: string) => number): void {
  // A character takes at most three bytes, which spares most events the count.
  if (text.length * 3 > limits.eventBytes && Buffer.byteLength(text) > limit(text))
    throw new InputError(`the event is over the limit of ${limit(text)} bytes`);
}

/** Reads one event from its JSON text, or throws an InputError that says what is wrong. */
export function parseEvent(text: string, version = RULES_VERSION): ParsedEvent {
  checkSize(text, () => byteLimitOf(text, version));
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`not valid JSON: ${messageOf(error)}`);
  }
  const [form, fields] = checked(version >= 2 ? withoutEnvelope(value) : value, version);
  if (form !== scanForm) checkSize(text, () => limits.eventBytes);
  const { id, time, cause } = fields as Envelope;
  const timeMs = time === undefined ? undefined : parseTime(time);
  const batch = form === batchForm;
  const event: ParsedEvent = { id: id?.toString(), timeMs, cause, batch, changes: [] };
  if (batch) {
    event.changes = (fields.events as unknown[]).map((member, index) =>
      memberChange(member, index, version, timeMs),
    );
  } else if (form.element) event.changes = [toChange(form, fields, timeMs)];
  else if (form === scanForm) event.readings = fields.values as unknown[];
  else {
    const { point, value, by } = fields as unknown as PointOrder;
    const given = fields.type === 'point.override' ? value : undefined;
    event.order = { point: String(point), value: given, by };
  }
  if (version >= 2 && time === undefined && fields.timestamp !== undefined)
    event.remark = `taken as undated: timestamp ${quote(fields.timestamp)} is not ${TIME_FORM}`;
  if (fields.logRules === 1) event.unordered = true;
  return event;
}

/** An event that older rules accepted, less the fields that they ignored and the newest would not. */
export function underNewestRules(text: string, version: number): string {
  if (version === RULES_VERSION) return text;
  const event = JSON.parse(text) as Fields;
  let changed = false;
  const members = event.type === 'batch' ? (event.events as Fields[]) : [event];
  for (const fields of [event, ...members]) {
    for (const field of ['timestamp', 'reason', 'specversion'])
      if (field in fields) changed = delete fields[field];
  }
  if (members.some(({ type, time }) => (time ?? event.time) && /\.update$/.test(type as string)))
    [event.logRules, changed] = [version, true];
  for (const fields of members) {
    const [then, now] = [formOf(fields, version)!, formOf(fields, RULES_VERSION)!];
    for (const field in fields)
      if (now.heeds(field) && !then.heeds(field)) changed = delete fields[field];
  }
  return changed ? JSON.stringify(event) : text;
}

export function inBatch(index: number, reason: string): string {
  return `event ${index + 1} of the batch: ${reason}`;
}

function checked(value: unknown, version: number): [Form, Fields] {
  if (!isObject(value)) throw new InputError('an event must be a JSON object');
  const form = formOf(value, version);
  if (form === undefined) {
    // A reader sends this for a row that it could not convert, to keep its place among the results.
    if (typeof value.unreadable === 'string')
      throw new InputError(value.unreadable.slice(0, limits.textChars));
    throw new InputError(
      typeof value.type === 'string'
        ? `unknown event type ${quote(value.type)}`
        : 'an event needs a "type", such as "line.outage"',
    );
  }
  if (version >= 2) takeOtherNames(value);
  form.check(value);
  return [form, value];
}

function memberChange(
  member: unknown,
  index: number,
  version: number,
  batchTimeMs?: number,
): Change {
  try {
    const [form, fields] = checked(member, version);
    if (form === batchForm) throw new InputError('a batch cannot hold a batch');
    if (!form.element) throw new InputError(`a batch cannot hold ${fields.type as string}`);
    const { time } = fields as Envelope;
    return toChange(form, fields, time === undefined ? batchTimeMs : parseTime(time));
  } catch (error) {
    throw error instanceof InputError ? new InputError(inBatch(index, error.message)) : error;
  }
}

function toChange(form: Form, fields: Fields, timeMs?: number): Change {
  const { kind, action } = form.element!;
  const cause = fields.cause as string | undefined;
  const change: Change = { kind, action, id: String(fields[kind]), timeMs, cause };
  if (fields[kind] === undefined) {
    const { from, to, circuit } = fields as Record<string, Id | undefined>;
    change.ends = { from: String(from), to: String(to), circuit: circuit?.toString() };
    delete fields.circuit;
  }
  if (action === 'add') {
    change.buses = busFields[kind].map((field) => String(fields[field]));
    change.inService = fields.inService as boolean | undefined;
  }
  if (action === 'outage' && form.attributes.has('openEnd') && fields.openEnd !== undefined) {
    change.attributes = { openEnd: fields.openEnd };
  }
  if (action === 'add' || action === 'update') {
    const known = Object.entries(fields).filter(([field]) => form.attributes.has(field));
    if (known.length > 0) change.attributes = Object.fromEntries(known);
    else if (action === 'update') {
      throw new InputError(`${kind}.update sets none of ${[...form.attributes].join(', ')}`);
    }
  }
  return change;
}

/** `time` must match TIME_PATTERN. */
export function parseTime(time: string): number {
  const [, year, month, day] = TIME_PATTERN.exec(time)!;
  const timeMs = Date.parse(time.toUpperCase().replace(' ', 'T'));
  // Date.parse would carry 30 February over into March.
  const daysInMonth = new Date(Date.UTC(Number(year), Number(month), 0)).getUTCDate();
  if (Number.isNaN(timeMs) || Number(day) > daysInMonth) throw new InputError(timeFault(time));
  return timeMs;
}

function timeFault(value: unknown): string {
  return `time must be ${TIME_FORM}, not ${quote(value)}`;
}
