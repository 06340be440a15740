import { Type, type Static } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { reportSchema, summarySchema } from '../../../libs/alerts/schemas.js';
import type { Gateway } from '../gateway.js';
import { sendPieces } from '../pieces.js';
import { errorResponses } from '../http-error.js';

export const seqQuery = Type.Object({
  seq: Type.Optional(
    Type.Integer({ minimum: 0, description: 'Wait until the answer describes this seq or later' }),
  ),
});
export type SeqRequest = { Querystring: Static<typeof seqQuery> };

export function stateRoutes(app: FastifyInstance, gateway: Gateway): void {
  app.get<SeqRequest>(
    '/summary',
    {
      schema: {
        summary: 'The totals of the grid',
        querystring: seqQuery,
        response: { 200: summarySchema, ...errorResponses },
      },
    },
    async ({ query }) => (await gateway.view(query.seq)).summary,
  );

  app.get<SeqRequest>(
    '/report',
    {
      schema: {
        summary: 'The numbers of every bus and line, all of one seq',
        querystring: seqQuery,
        response: { 200: reportSchema, ...errorResponses },
      },
    },
    async ({ query }, reply) => {
      const { summary } = await gateway.view(query.seq);
      const table = await gateway.reports.atLeast(query.seq ?? summary.seq);
      const lagEvents = Math.max(0, gateway.feed.view.summary.seq - table.summary.seq);
      return sendPieces(reply, table.json(lagEvents));
    },
  );
}
