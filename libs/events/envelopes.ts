// What version 2 of the rules reads around an event: CloudEvents, and other names for two fields.
import { InputError } from '../grid/errors.js';
import { isObject } from '../grid/json.js';
import { limits } from '../grid/limits.js';
import { TIME_PATTERN } from './schemas.js';

type Fields = Record<string, unknown>;

/** A CloudEvent's type usually begins with its producer's domain, as in `com.example.line.outage`. */
const OWN_TYPE =
  /(?:^|\.)((?:bus|line|generator|load|switch|point)\.[a-z]+|batch|telemetry)(?:\.v\d+)?$/;

/** The event within a structured CloudEvent; anything else as it is. */
export function withoutEnvelope(value: unknown): unknown {
  if (!isObject(value) || typeof value.specversion !== 'string') return value;
  let data = value.data ?? undefined;
  if (typeof value.data_base64 === 'string')
    data = Buffer.from(value.data_base64, 'base64').toString();
  if (data === undefined) return value;
  try {
    if (typeof data === 'string') data = JSON.parse(data) as object;
  } catch {
    data = undefined;
  }
  if (!isObject(data)) {
    const format = /avro|protobuf/i.exec(JSON.stringify(value.datacontenttype ?? ''))?.[0];
    const named = format
      ? `is ${/^a/i.test(format) ? 'Avro' : 'Protobuf'}, which is not read; it `
      : '';
    throw new InputError(`the data of the CloudEvent ${named}must be a JSON object`);
  }
  const type = (typeof value.type === 'string' && OWN_TYPE.exec(value.type)?.[1]) || value.type;
  const time = data.time ?? timeOfStamp(data.timestamp) ?? value.time;
  return { ...data, type: data.type ?? type, id: data.id ?? value.id, time };
}

/** A CloudEvent in binary mode as a structured one. `header` gives an attribute by its bare name. */
export function structuredEvent(
  data: string,
  header: (name: string) => string | undefined,
): string {
  const [specversion, type, id, source, time] = ['specversion', 'type', 'id', 'source', 'time'].map(
    header,
  );
  if (specversion === undefined) return data;
  // The text stays text, so that nothing in it can pass for an attribute.
  return JSON.stringify({ specversion, type, id, source, time, data });
}

/** With a zone, or in Unix seconds or milliseconds. */
export function timeOfStamp(stamp: unknown): string | undefined {
  if (typeof stamp !== 'string' && typeof stamp !== 'number') return undefined;
  const text = String(stamp);
  if (TIME_PATTERN.test(text)) return text;
  if (!/^(\d{10}(\.\d+)?|\d{13})$/.test(text)) return undefined;
  return new Date(Number(text) * (/^\d{13}/.test(text) ? 1 : 1000)).toISOString();
}

/** Lets `timestamp` stand for `time`, and `reason` for `cause`. */
export function takeOtherNames(fields: Fields): void {
  const { timestamp, reason } = fields;
  if (timestamp !== undefined) fields.time ??= timeOfStamp(timestamp);
  if (typeof reason === 'string') fields.cause ??= reason.slice(0, limits.textChars);
}
