import { Type } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import {
  historySchema,
  momentSchema,
  rangeSchema,
  stretchSchema,
  whatIfOptionsSchema,
  whatIfSchema,
  type MomentOptions,
  type Stretch,
  type WhatIfOptions,
} from '../../../libs/history/schemas.js';
import { nestsTooDeep } from '../../../libs/grid/json.js';
import { limits } from '../../../libs/grid/limits.js';
import { reportSchema } from '../../../libs/alerts/schemas.js';
import { checkSeq, type RunQuery } from '../queries/query-runner.js';
import type { Gateway } from '../gateway.js';
import { sendPieces } from '../pieces.js';
import { HttpError, errorResponses } from '../http-error.js';

const anyObject = (description: string) =>
  Type.Object({}, { additionalProperties: true, description });

const MOMENTS = [
  ['/history', 'history', 'The summary and the alerts that stood at a moment', historySchema],
  ['/history/report', 'report', 'The numbers of every bus and line at a moment', reportSchema],
  ['/history/grid', 'grid', 'The grid at a moment, outages included', anyObject('Native JSON')],
] as const;

export function historyRoutes(app: FastifyInstance, gateway: Gateway, ask: RunQuery): void {
  for (const [url, name, summary, answer] of MOMENTS) {
    app.get<{ Querystring: MomentOptions }>(
      url,
      {
        schema: {
          summary,
          querystring: momentSchema,
          response: { 200: answer, ...errorResponses },
        },
      },
      async ({ query }, reply) => sendPieces(reply, await ask(reply, name, query)),
    );
  }

  app.get(
    '/history/range',
    {
      schema: {
        summary: 'How far back history reaches',
        response: { 200: rangeSchema, ...errorResponses },
      },
    },
    async () => {
      const { seq: from, cursor } = await gateway.feed.oldest();
      return { from, to: (await gateway.view(from)).summary.seq, cursor };
    },
  );

  app.get<{ Querystring: Stretch }>(
    '/history/events',
    {
      schema: {
        summary: 'The accepted events of a stretch of the log, one to a line',
        querystring: stretchSchema,
        response: {
          200: anyObject('Each event as it was sent, plus logSeq and logTime'),
          ...errorResponses,
        },
      },
    },
    async ({ query }, reply) => {
      const { seq } = (await gateway.view()).summary;
      checkSeq('from', query.from, seq);
      checkSeq('to', query.to, seq);
      return sendPieces(
        reply,
        await ask(reply, 'events', {}, { ...query }),
        'application/x-ndjson',
      );
    },
  );

  app.post<{ Body: WhatIfOptions & MomentOptions }>(
    '/whatif',
    {
      config: { role: 'viewer' },
      schema: {
        summary: 'What some events would do. The live state is untouched.',
        body: Type.Composite([whatIfOptionsSchema, momentSchema]),
        response: { 200: whatIfSchema, ...errorResponses },
      },
    },
    async ({ body: { seq, time, events, include, top } }, reply) => {
      if (nestsTooDeep(events))
        throw new HttpError(400, `events nest deeper than ${limits.nestingDepth} levels`);
      return sendPieces(reply, await ask(reply, 'whatif', { seq, time }, { events, include, top }));
    },
  );
}
