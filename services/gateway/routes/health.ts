import { Type } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import type { Registry } from 'prom-client';
import type { Gateway } from '../gateway.js';

const status = Type.Object({
  status: Type.String(),
  stale: Type.Optional(Type.String({ description: "The summary's, while it has one" })),
});

export function healthRoutes(app: FastifyInstance, gateway: Gateway, metrics: Registry): void {
  app.get(
    '/healthz',
    { schema: { summary: 'The process is alive', response: { 200: status } } },
    () => ({ status: 'ok' }),
  );

  app.get(
    '/readyz',
    { schema: { summary: 'Loaded and caught up', response: { 200: status, 503: status } } },
    (_request, reply) => {
      if (!gateway.ready) return reply.code(503).send({ status: 'starting' });
      if (gateway.feed.lost) return reply.code(503).send({ status: 'feed lost' });
      return gateway.feed.lagging
        ? reply.code(503).send({ status: 'catching up' })
        : { status: 'ready', stale: gateway.feed.view.stale };
    },
  );

  app.get('/metrics', { schema: { summary: 'Prometheus metrics' } }, async (_request, reply) =>
    reply.type(metrics.contentType).send(await metrics.metrics()),
  );
}
