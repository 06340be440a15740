// Between a gateway and its query thread, which rebuilds any moment from the log and studies it.
import type { LogRecord } from '../log/ports.js';

/** The live state if neither is given. */
export interface Moment {
  seq?: number;
  timeMs?: number;
}

export interface Query {
  name: string;
  options: unknown;
  moment: Moment;
  /** How far the gateway's view has come. */
  head: { step: number; seq: number };
}

export type HistoryTopic = 'events' | 'alerts';

/** The text of an answer in pieces, since the whole can be longer than a string may be. */
export type Reply = { pieces: string[] } | { fault: string; status: number };

export interface QueryThread {
  answer(query: Query, signal: AbortSignal): Promise<Reply>;
}

export interface QueryHost {
  read(position: { topic: HistoryTopic; from: number }): Promise<LogRecord[]>;
}
