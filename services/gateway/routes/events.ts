import { Type } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { splitEvents, splitLines } from '../../../libs/formats/events/text.js';
import { eventSchema } from '../../../libs/events/schemas.js';
import { limits } from '../../../libs/grid/limits.js';
import { eventResultSchema } from '../../../libs/alerts/schemas.js';
import { takeRawBodies } from '../bodies.js';
import type { Gateway } from '../gateway.js';
import { HttpError, errorResponses } from '../http-error.js';

// It drops a byte-order mark.
const utf8 = new TextDecoder('utf-8', { fatal: true });

function eventTexts(body: unknown, contentType = ''): string[] {
  let text: string;
  try {
    text = body instanceof Buffer ? utf8.decode(body) : '';
  } catch {
    throw new HttpError(400, 'the body is not UTF-8');
  }
  if (text.trim() === '') throw new HttpError(400, 'the body holds no events');
  const texts: string[] = [];
  const split = /ndjson|jsonl/i.test(contentType) ? splitLines : splitEvents;
  for (const event of split(text)) {
    if (texts.push(event.text) > limits.requestEvents) {
      throw new HttpError(413, `a request may hold at most ${limits.requestEvents} events`);
    }
  }
  return texts;
}

export function eventRoutes(app: FastifyInstance, gateway: Gateway): void {
  takeRawBodies(app);

  const event = Type.Ref('Event');
  app.addSchema({ ...eventSchema, $id: 'Event' });
  app.post(
    '/events',
    {
      config: { role: 'producer' },
      schema: {
        summary: 'Submit events',
        description: 'Answers once they are durable, with one result for each, in order.',
        body: {
          content: {
            'application/json': { schema: Type.Union([event, Type.Array(event)]) },
            'application/x-ndjson': { schema: event },
          },
        },
        response: {
          200: Type.Object({ results: Type.Array(eventResultSchema) }),
          ...errorResponses,
        },
      },
      // The router holds each event to this schema by itself, so that a bad one spares the rest.
      validatorCompiler: () => () => true,
    },
    async ({ body, headers }) => ({
      results: await gateway.submit(eventTexts(body, headers['content-type'])),
    }),
  );
}
