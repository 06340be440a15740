import { InputError } from '../grid/errors.js';
import { limits } from '../grid/limits.js';
import { connect } from '../../services/cli/input/connect.js';

export interface StretchFlags {
  url: string;
  from?: number;
  to?: number;
}

export interface LogStretch {
  from: number;
  to: number;
  /** The grid at `from`, in native JSON. */
  gridJson: string;
  /** JSON Lines, a page at a time. */
  events: AsyncIterable<string>;
}

/** Fetches a stretch of a running monitor's log, with its starting grid. */
export async function readStretch(flags: StretchFlags): Promise<LogStretch> {
  const client = connect(flags);
  const newest = (await client.summary()).seq;
  const { from = 0, to = newest } = flags;
  if (Math.max(from, to) > newest) {
    throw new InputError(
      `seq ${Math.max(from, to)} is out of range: the log holds seq 0 to ${newest}`,
    );
  }
  if (from > to) throw new InputError(`--from ${from} is after --to ${to}`);

  async function* events() {
    for (let start = from; start < to; start += limits.historyEvents) {
      yield await client.pastEvents({
        from: start,
        to: Math.min(to, start + limits.historyEvents),
      });
    }
  }
  return { from, to, gridJson: await client.pastGrid({ seq: from }), events: events() };
}
