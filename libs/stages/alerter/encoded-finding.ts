import type { Finding } from '../../alerts/condition.js';
import type { LogRecord } from '../../log/ports.js';
import type { Result } from '../messages.js';

/** How a shard's line begins. Any other is parsed whole. */
const HEAD = /^\{"type":"finding","step":(\d+),"partition":(\d+),"finding":/;

/** A finding that stays text until its step is whole: behind a backlog, thousands wait at once. */
export class EncodedFinding {
  readonly type = 'finding';

  constructor(
    readonly step: number,
    readonly partition: number,
    private readonly json: string,
  ) {}

  get finding(): Finding {
    return JSON.parse(this.json) as Finding;
  }

  /** A checkpoint holds the finding itself. */
  toJSON(): Finding {
    return this.finding;
  }
}

export function* unpackResults({ value }: Pick<LogRecord, 'value'>): Generator<Result> {
  for (const line of value.split('\n')) {
    const head = HEAD.exec(line);
    yield head
      ? new EncodedFinding(Number(head[1]), Number(head[2]), line.slice(head[0].length, -1))
      : (JSON.parse(line) as Result);
  }
}
