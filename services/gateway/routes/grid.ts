import { Type } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { revisedSchema, type Revised } from '../../../libs/history/schemas.js';
import { isEmpty } from '../../../libs/grid/difference.js';
import { limits } from '../../../libs/grid/limits.js';
import type { Control, Receipt } from '../../../libs/stages/messages.js';
import type { RunQuery } from '../queries/query-runner.js';
import { takeRawBodies } from '../bodies.js';
import type { Gateway } from '../gateway.js';
import { sendPieces } from '../pieces.js';
import { HttpError, errorResponses } from '../http-error.js';

export function gridRoutes(app: FastifyInstance, gateway: Gateway, ask: RunQuery): void {
  // The query thread parses the body: a large grid would hold up the alerts here.
  takeRawBodies(app);

  async function revise(messages: string[]): Promise<Revised> {
    let receipt!: Receipt;
    for (const message of messages) {
      receipt = await gateway.bounded(
        'the edition is unconfirmed; loading it again is safe',
        (signal) => gateway.producer.control(JSON.parse(message) as Control, signal),
      );
    }
    const { seq, difference } = receipt;
    if (!difference)
      throw new HttpError(
        409,
        'another load overtook this one, and nothing of this one was applied',
      );
    return { seq, applied: !isEmpty(difference), difference };
  }

  app.put<{ Body: Buffer | undefined; Querystring: { dryRun?: boolean } }>(
    '/grid',
    {
      config: { role: 'producer' },
      bodyLimit: limits.gridFileBytes,
      schema: {
        summary: 'Load a new edition of the grid, as one change that keeps the outages in force',
        description: 'The body is the grid in native JSON.',
        querystring: Type.Object({
          dryRun: Type.Optional(Type.Boolean({ description: 'Only show the difference' })),
        }),
        response: { 200: revisedSchema, ...errorResponses },
      },
    },
    async ({ body = Buffer.alloc(0), query }, reply) =>
      query.dryRun
        ? sendPieces(reply, await ask(reply, 'difference', {}, body))
        : revise(await ask(reply, 'edition', {}, body)),
  );
}
