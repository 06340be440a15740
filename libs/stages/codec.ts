// Between stages, a record holds one JSON message a line. On `events` it holds a single event.
import { limits } from '../grid/limits.js';
import type { StudyResult } from '../alerts/study-result.js';
import type { Control, Messages } from './messages.js';
import type { LogRecord, NewRecord } from '../log/ports.js';
import type { Outbox } from './stage.js';

/** A character takes at most three bytes. A longer message gets a record to itself. */
const PACKED_CHARS = limits.recordBytes / 3;
/** A record of this size is still an ordinary young object to V8, and so costs nothing to free. */
const FULL_CHARS = 96 * 1024;

/** Packs what a stage sends into as few records as will fit. */
export class PackingOutbox implements Outbox {
  private records: NewRecord[] = [];
  private readonly open = new Map<string, NewRecord[]>();
  private chars = 0;
  private holdsLong = false;

  /** Whether to append it before its batch ends. Not if the log might refuse it: nothing may follow then. */
  get isFull(): boolean {
    return this.chars >= FULL_CHARS && !this.holdsLong;
  }

  send<T extends keyof Messages>(topic: T, message: Messages[T], partition = 0): void {
    const line = JSON.stringify(message);
    this.chars += line.length;
    this.holdsLong ||= line.length >= PACKED_CHARS;
    let partitions = this.open.get(topic);
    if (partitions === undefined) this.open.set(topic, (partitions = []));
    const record = partitions[partition];
    // A dead letter is for other programs to read, which expect one to a record.
    if (record && topic !== 'dead-letters' && record.value.length + line.length < PACKED_CHARS) {
      record.value += `\n${line}`;
    } else {
      this.records.push((partitions[partition] = { topic, partition, value: line }));
    }
  }

  take(): NewRecord[] {
    const { records } = this;
    this.records = [];
    this.open.clear();
    this.chars = 0;
    this.holdsLong = false;
    return records;
  }
}

export function unpack<Message>(record: Pick<LogRecord, 'value'>): Message[] {
  return record.value.split('\n').map((line) => JSON.parse(line) as Message);
}

/** Why a foreign record holds no text to judge, and what to show of it. */
export interface Unreadable {
  reason: string;
  shown: string;
}

/** A record of the `events` topic. With a `ticket`, its producer wants a receipt. */
export type Submission = { arrivalMs: number; ticket?: string } & (
  { text: string; control?: undefined; unreadable?: Unreadable } | { control: Control }
);

export function eventRecord(text: string, ticket: string): NewRecord {
  return { topic: 'events', partition: 0, value: text, tag: `event:${ticket}` };
}

export function controlRecord(control: Control, ticket = ''): NewRecord {
  const value = JSON.stringify(control);
  return { topic: 'events', partition: 0, value, tag: `control:${ticket}` };
}

export function studyResultRecord(studyResult: StudyResult): NewRecord {
  return { topic: 'results', partition: 0, value: JSON.stringify(studyResult) };
}

export function toSubmission({ value, tag = '', timeMs, fault }: LogRecord): Submission {
  if (fault) return { arrivalMs: timeMs, text: '', unreadable: { reason: fault, shown: value } };
  const ticket = tag.slice(tag.indexOf(':') + 1) || undefined;
  return tag.startsWith('control:')
    ? { arrivalMs: timeMs, ticket, control: JSON.parse(value) as Control }
    : { arrivalMs: timeMs, ticket, text: value };
}
