import { Type } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { rejectionsSchema } from '../../../libs/events/telemetry/schemas.js';
import { limits } from '../../../libs/grid/limits.js';
import type { Log } from '../../../libs/log/ports.js';
import type { ServiceContext } from '../../../libs/runtime/context.js';
import { secretHider } from '../../../libs/runtime/secrets.js';
import type { DeadLetter } from '../../../libs/stages/messages.js';
import { errorResponses, HttpError } from '../http-error.js';

/** The newest dead letters, read when they are asked for. */
class Letters {
  /** By their event's offset, since a router that restarts writes some again. */
  private readonly kept = new Map<number, DeadLetter>();
  private position = 0;
  private reading: Promise<unknown> = Promise.resolve();

  constructor(private readonly log: Log) {}

  async newestFirst(): Promise<DeadLetter[]> {
    const reading = this.reading.then(() => this.catchUp());
    this.reading = reading.catch(() => {});
    await reading;
    return [...this.kept.values()].sort((a, b) => b.offset - a.offset);
  }

  private async catchUp(): Promise<void> {
    const { kept, log } = this;
    this.position = Math.max(this.position, (await log.bounds('dead-letters', 0)).start);
    let reader = await log.read('dead-letters', 0, this.position);
    const skipped = reader.behind - 2 * limits.listedRejections;
    if (skipped > 0 && skipped < Infinity) {
      reader.close();
      reader = await log.read('dead-letters', 0, this.position + skipped);
    }
    try {
      for (let left = reader.behind; left > 0 && reader.behind > 0;) {
        const records = await reader.next(limits.brokerSilenceMs);
        if (records.length === 0) throw new HttpError(503, 'the dead letters cannot be read');
        for (const { value, offset } of records) {
          const letter = JSON.parse(value) as DeadLetter;
          kept.set(letter.offset, letter);
          if (kept.size > limits.listedRejections) kept.delete(kept.keys().next().value!);
          this.position = offset + 1;
        }
        left -= records.length;
      }
    } finally {
      reader.close();
    }
  }
}

export function rejectionRoutes(app: FastifyInstance, { storage, config }: ServiceContext): void {
  const letters = new Letters(storage.log);
  const hide = secretHider(config ?? {});
  const limit = Type.Integer({ minimum: 1, maximum: limits.listedRejections, default: 100 });
  app.get<{ Querystring: { limit: number } }>(
    '/rejections',
    {
      schema: {
        summary: 'Rejected events, and the values of scans that were not used',
        querystring: Type.Object({ limit: Type.Optional(limit) }),
        response: { 200: rejectionsSchema, ...errorResponses },
      },
    },
    async ({ query }) => ({
      rejections: (await letters.newestFirst())
        .slice(0, query.limit)
        .map(({ time, reason, text }) => ({ time, reason: hide(reason), text: hide(text) })),
    }),
  );
}
