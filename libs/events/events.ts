import { Type, type TObject } from '@sinclair/typebox';
import { TypeCompiler, type TypeCheck } from '@sinclair/typebox/compiler';
import { attributeProblem, attributeRules, type Attributes } from '../grid/attributes.js';
import type { Change } from '../grid/change.js';
import { InputError, messageOf, quote } from '../grid/errors.js';
import {
  batchSchema,
  busFields,
  elementEvents,
  lineByEndsEvents,
  TIME_FORM,
  TIME_PATTERN,
} from './schemas.js';
import { isObject } from '../grid/json.js';
import { limits } from '../grid/limits.js';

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
    | { type: `line.${StatusAction}`; line: Id }
    | { type: `generator.${StatusAction}`; generator: Id }
    | ({ type: 'bus.add' | 'bus.update'; bus: Id } & Attributes)
    | ({ type: 'line.add'; line: Id; from: Id; to: Id } & Attributes)
    | ({ type: 'line.update'; line: Id } & Attributes)
    | ({ type: `line.${StatusAction | 'update'}`; from: Id; to: Id; circuit?: Id } & Attributes)
    | ({ type: 'generator.add'; generator: Id; bus: Id } & Attributes)
    | ({ type: 'generator.update'; generator: Id } & Attributes)
  );

/** An event as producers write it. */
export type GridEvent = ElementEvent | (Envelope & { type: 'batch'; events: ElementEvent[] });

/** A well-formed event. Whether it fits the grid is for the router to say. */
export interface ParsedEvent {
  id?: string;
  timeMs?: number;
  cause?: string;
  batch: boolean;
  changes: Change[];
}

type Fields = Record<string, unknown>;

const spelling = (field: string) => field.toLowerCase().replace(/[\s_-]/g, '');

/** One event type's schema, and the words for each way of missing it. */
class Form {
  private checker: TypeCheck<TObject> | undefined;
  private readonly spellings: Map<string, string>;

  constructor(
    private readonly schema: TObject,
    readonly element?: Pick<Change, 'kind' | 'action'>,
  ) {
    this.spellings = new Map(Object.keys(schema.properties).map((f) => [spelling(f), f]));
  }

  check(fields: Fields): void {
    for (const field in fields) {
      // Exporters write null for what they lack.
      if (fields[field] === null) delete fields[field];
      else if (!Object.hasOwn(this.schema.properties, field)) this.checkExtra(field);
    }
    this.checker ??= TypeCompiler.Compile(this.schema);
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
        `an update cannot set inService; send ${kind}.outage or ${kind}.restore`,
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
    if (field === 'events') return `events must be a list of 1 to ${limits.batchEvents} events`;
    const expected =
      field === 'inService'
        ? 'true or false'
        : field === 'cause'
          ? `text of at most ${limits.textChars} characters`
          : `an id (1 to ${limits.idChars} characters, or a number below 2^53)`;
    return `${field} must be ${expected}, not ${quote(value)}`;
  }
}

const batchForm = new Form(batchSchema(Type.Unknown()));
const formsOf = (events: typeof elementEvents) =>
  new Map<unknown, Form>(
    events.map(({ schema, ...element }) => [schema.title, new Form(schema, element)]),
  );
const forms = formsOf(elementEvents).set('batch', batchForm);
const formsByEnds = formsOf(lineByEndsEvents);

/** Reads one event from its JSON text, or throws an InputError that says what is wrong. */
export function parseEvent(text: string): ParsedEvent {
  // A character takes at most three bytes, which spares most events the count.
  if (text.length * 3 > limits.eventBytes && Buffer.byteLength(text) > limits.eventBytes) {
    throw new InputError(`the event is over the limit of ${limits.eventBytes} bytes`);
  }
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`not valid JSON: ${messageOf(error)}`);
  }
  const [form, fields] = checked(value);
  const { id, time, cause } = fields as Envelope;
  const timeMs = time === undefined ? undefined : parseTime(time);
  const batch = form === batchForm;
  const changes = batch
    ? (fields.events as unknown[]).map((member, index) => memberChange(member, index, timeMs))
    : [toChange(form, fields, timeMs)];
  return { id: id === undefined ? undefined : String(id), timeMs, cause, batch, changes };
}

export function inBatch(index: number, reason: string): string {
  return `event ${index + 1} of the batch: ${reason}`;
}

function checked(value: unknown): [Form, Fields] {
  if (!isObject(value)) throw new InputError('an event must be a JSON object');
  const byEnds = (value.line ?? null) === null && (value.from ?? value.to ?? null) !== null;
  const form = (byEnds && formsByEnds.get(value.type)) || forms.get(value.type);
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
  form.check(value);
  return [form, value];
}

function memberChange(member: unknown, index: number, batchTimeMs?: number): Change {
  try {
    const [form, fields] = checked(member);
    if (form === batchForm) throw new InputError('a batch cannot hold a batch');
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
  if (action === 'add' || action === 'update') {
    const rules = attributeRules[kind];
    const known = Object.entries(fields).filter(([field]) => Object.hasOwn(rules, field));
    if (known.length > 0) change.attributes = Object.fromEntries(known);
    else if (action === 'update') {
      throw new InputError(`${kind}.update sets none of ${Object.keys(rules).join(', ')}`);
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
