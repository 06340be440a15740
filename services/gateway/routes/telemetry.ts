import { randomUUID } from 'node:crypto';
import { Type, type Static } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { eventResultSchema } from '../../../libs/alerts/schemas.js';
import { checkPoints } from '../../../libs/events/telemetry/points.js';
import {
  pointMapSchema,
  pointsQuerySchema,
  pointsSchema,
  valueSchema,
} from '../../../libs/events/telemetry/schemas.js';
import { limits } from '../../../libs/grid/limits.js';
import { momentSchema, type MomentOptions } from '../../../libs/history/schemas.js';
import { pointMessages } from '../../../libs/stages/router/telemetry/point-map.js';
import type { Gateway } from '../gateway.js';
import { errorResponses, HttpError } from '../http-error.js';
import { sendPieces } from '../pieces.js';
import { signature } from '../signature.js';
import type { RunQuery } from '../queries/query-runner.js';

const release = Type.Object({
  point: Type.String({ maxLength: limits.idChars }),
  by: Type.Optional(Type.String({ maxLength: limits.idChars })),
  reason: Type.Optional(Type.String({ maxLength: limits.textChars })),
});
const override = Type.Composite([release, Type.Object({ value: valueSchema })]);

const ORDERS = [
  {
    name: 'override',
    body: override,
    summary: "Set a point's value by hand, in place of the feed's",
  },
  { name: 'release', body: release, summary: 'End an override' },
];

export function telemetryRoutes(app: FastifyInstance, gateway: Gateway, ask: RunQuery): void {
  app.get<{ Querystring: MomentOptions }>(
    '/points',
    {
      schema: {
        summary: 'The state of the feed, and of some of its points',
        querystring: Type.Composite([pointsQuerySchema, momentSchema]),
        response: { 200: pointsSchema, ...errorResponses },
      },
    },
    async ({ query: { seq, time, ...options } }, reply) =>
      sendPieces(reply, await ask(reply, 'points', { seq, time }, options)),
  );

  app.put<{ Body: { points: unknown[] } }>(
    '/points',
    {
      config: { role: 'operator' },
      bodyLimit: 256 * limits.points,
      schema: {
        summary: 'Replace the point map',
        body: Type.Object({
          points: Type.Array(Type.Unknown(), { description: "Objects with a map's columns" }),
        }),
        response: { 200: pointMapSchema, ...errorResponses },
      },
    },
    async ({ body }) => {
      const parts = pointMessages(checkPoints(body.points), randomUUID());
      const receipts = await gateway.bounded(
        'the map is unconfirmed; send it again',
        async (signal) => {
          const all = [];
          for (const part of parts) all.push(await gateway.producer.control(part, signal));
          // A new map makes no step of its own, and questions about the present go by steps.
          await gateway.producer.control({ type: 'sync' }, signal);
          return all;
        },
      );
      const { pointMap } = receipts.at(-1)!;
      if (pointMap) return pointMap;
      throw new HttpError(
        409,
        'another point map was sent at the same time, and has replaced this one',
      );
    },
  );

  for (const { name, body, summary } of ORDERS) {
    app.post<{ Body: Static<typeof override> }>(
      `/points/${name}`,
      {
        config: { role: 'operator' },
        schema: { summary, body, response: { 200: eventResultSchema, ...errorResponses } },
      },
      async (request) => {
        const { point, value, by, reason: cause } = request.body;
        const event = { type: `point.${name}`, point, value, by: signature(request, by), cause };
        const [result] = await gateway.submit([JSON.stringify(event)]);
        if (result.status === 'rejected') throw new HttpError(400, result.reason!);
        return result;
      },
    );
  }
}
