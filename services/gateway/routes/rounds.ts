import { Type } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { count } from '../../../libs/grid/schema-parts.js';
import { packList, unpackList, type LiveList } from '../../../libs/studies/security/live/list.js';
import {
  liveListSchema,
  roundOptionsSchema,
  roundPageSchema,
  type RoundOptions,
} from '../../../libs/studies/security/live/schemas.js';
import type { Gateway } from '../gateway.js';
import { errorResponses } from '../http-error.js';
import { instruct } from '../instruct.js';
import type { RunQuery } from '../queries/query-runner.js';
import { listIn, type LatestRounds } from '../rounds.js';

export function roundRoutes(
  app: FastifyInstance,
  gateway: Gateway,
  ask: RunQuery,
  rounds: LatestRounds,
): void {
  app.get<{ Querystring: RoundOptions }>(
    '/security/round',
    {
      schema: {
        summary: 'A page of all that the latest live security round found',
        querystring: roundOptionsSchema,
        response: { 200: roundPageSchema, ...errorResponses },
      },
    },
    ({ query }) => rounds.page(query),
  );

  app.get(
    '/security/list',
    {
      schema: {
        summary: "The user's contingencies in the live rounds",
        response: { 200: liveListSchema, ...errorResponses },
      },
    },
    async (): Promise<LiveList> => ({
      contingencies: [],
      ...unpackList(listIn(await gateway.view())),
    }),
  );

  app.put<{ Body: LiveList }>(
    '/security/list',
    {
      config: { role: 'producer' },
      schema: {
        summary: 'Replace them. `include` replaces the usual contingencies too',
        body: liveListSchema,
        response: { 200: Type.Object({ contingencies: count('In the list') }), ...errorResponses },
      },
    },
    async ({ body }, reply) => {
      const list = packList(body);
      await ask(reply, 'security/list', {}, body);
      await instruct(gateway, { type: 'list', list });
      return { contingencies: body.contingencies?.length ?? 0 };
    },
  );
}
