import { Type, type Static } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { AlertMatcher } from '../../../libs/alerts/filter.js';
import { messageOf } from '../../../libs/grid/errors.js';
import { limits } from '../../../libs/grid/limits.js';
import { streamMessageSchema } from '../../../libs/alerts/schemas.js';
import { filterSchema } from '../../../libs/alerts/subscription.js';
import type { Gateway } from '../gateway.js';
import { HttpError, errorResponses } from '../http-error.js';
import { Subscriber } from '../subscriber.js';

const INTERNAL_ERROR = 1011;

const afterQuery = Type.Object({
  ...filterSchema.properties,
  after: Type.Optional(
    Type.Integer({ minimum: 0, description: 'Send every alert after this cursor' }),
  ),
});

export function streamRoutes(app: FastifyInstance, gateway: Gateway): void {
  app.route<{ Querystring: Static<typeof afterQuery> }>({
    method: 'GET',
    url: '/stream',
    schema: {
      summary: 'Alerts, summaries and heartbeats, over a WebSocket',
      description: 'Without `after`: the alerts that stand, then new ones.',
      querystring: afterQuery,
      response: { 101: { ...streamMessageSchema, description: 'Each message' }, ...errorResponses },
    },
    async preHandler({ query }) {
      const { after = 0 } = query;
      let { cursor } = await gateway.view();
      // The cursor may come from a gateway that is a moment ahead of this one.
      if (after > cursor) ({ cursor } = await gateway.newestView());
      if (after > cursor) {
        throw new HttpError(400, `cursor ${after} is not from this log, whose newest is ${cursor}`);
      }
      if (query.after !== undefined) await gateway.feed.requireCursor(after);
      if (app.websocketServer.clients.size >= limits.subscribers) {
        throw new HttpError(503, `the limit of ${limits.subscribers} subscribers is reached`);
      }
    },
    handler() {
      throw new HttpError(426, 'this route is a WebSocket; try `gridwarden watch`');
    },
    async wsHandler(socket, { query, log, raw }) {
      const { after, ...filter } = query;
      const matcher = Object.keys(filter).length > 0 ? new AlertMatcher(filter) : undefined;
      try {
        await new Subscriber(socket, raw.socket, gateway.feed, matcher).serve(after);
      } catch (error) {
        log.error({ reason: messageOf(error) }, 'a subscriber could not be served');
        socket.close(INTERNAL_ERROR);
      }
    },
  });
}
