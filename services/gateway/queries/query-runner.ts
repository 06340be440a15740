import type { FastifyReply } from 'fastify';
import { Socket } from 'node:net';
import type { MomentOptions } from '../../../libs/history/schemas.js';
import { parseTime } from '../../../libs/events/events.js';
import { limits } from '../../../libs/grid/limits.js';
import type { Gateway } from '../gateway.js';
import { HttpError } from '../http-error.js';

export type RunQuery = (
  reply: FastifyReply,
  name: string,
  when: MomentOptions,
  options?: unknown,
) => Promise<string[]>;

export function checkSeq(name: string, seq: number | undefined, newest: number): void {
  if (seq === undefined || seq <= newest) return;
  throw new HttpError(400, `${name} ${seq} is out of range: the log holds seq 0 to ${newest}`);
}

/** Sends a request's query to the query thread, and cancels it if the client leaves or time runs out. */
export function queryRunner(gateway: Gateway): RunQuery {
  return async (reply, name, { seq, time }, options = {}) => {
    if (seq !== undefined && time !== undefined)
      throw new HttpError(400, 'give seq or time, not both');
    const moment = { seq, timeMs: time === undefined ? undefined : parseTime(time) };
    const { step, cursor, summary } = await gateway.view();
    checkSeq('seq', seq, summary.seq);

    const controller = new AbortController();
    const late = `no answer within ${limits.jobMs / 60_000} minutes; run so long a study from the command line, on an export`;
    const timer = setTimeout(() => controller.abort(new HttpError(504, late)), limits.jobMs);
    reply.raw.once('close', () => controller.abort(new HttpError(400, 'the client has gone')));
    // An injected request has no connection to time out.
    if (reply.request.socket instanceof Socket) reply.raw.setTimeout(limits.jobMs + limits.waitMs);
    try {
      return await gateway.queries.ask(
        { name, options, moment, head: { step, cursor, seq: summary.seq } },
        controller.signal,
      );
    } finally {
      clearTimeout(timer);
    }
  };
}
