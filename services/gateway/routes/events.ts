import { Type } from '@sinclair/typebox';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { splitEvents, splitLines } from '../../../libs/formats/events/text.js';
import { structuredEvent } from '../../../libs/events/envelopes.js';
import { parseEvent } from '../../../libs/events/events.js';
import { eventSchema } from '../../../libs/events/schemas.js';
import { InputError } from '../../../libs/grid/errors.js';
import { limits } from '../../../libs/grid/limits.js';
import { eventResultSchema } from '../../../libs/alerts/schemas.js';
import { takeRawBodies } from '../bodies.js';
import type { Gateway } from '../gateway.js';
import { HttpError, errorResponses } from '../http-error.js';

// It drops a byte-order mark.
const utf8 = new TextDecoder('utf-8', { fatal: true });

function eventTexts({ body, headers }: FastifyRequest): string[] {
  const { 'content-type': contentType = '' } = headers;
  if (/avro|protobuf/i.test(contentType)) {
    const format = /avro/i.test(contentType) ? 'Avro' : 'Protobuf';
    throw new HttpError(415, `${format} is not read; send JSON`);
  }
  let text: string;
  try {
    text = body instanceof Buffer ? utf8.decode(body) : '';
  } catch {
    throw new HttpError(400, 'the body is not UTF-8');
  }
  if (text.trim() === '') throw new HttpError(400, 'the body holds no events');
  if (headers['ce-specversion'] !== undefined)
    return [structuredEvent(text, (name) => percentDecoded(headers[`ce-${name}`]?.toString()))];
  const texts: string[] = [];
  const split = /ndjson|jsonl/i.test(contentType) ? splitLines : splitEvents;
  for (const event of split(text)) {
    if (texts.push(event.text) > limits.requestEvents) {
      throw new HttpError(413, `a request may hold at most ${limits.requestEvents} events`);
    }
  }
  return texts;
}

function percentDecoded(header: string | undefined): string | undefined {
  try {
    return header && decodeURIComponent(header);
  } catch {
    return header;
  }
}

/** JSON can hide a type only in escapes or base64, so any other text is spared a second reading. */
const MAY_BE_ORDER = /point\.|\\|data_base64/;

function isOrder(text: string): boolean {
  try {
    return MAY_BE_ORDER.test(text) && parseEvent(text).order !== undefined;
  } catch (error) {
    // The router rejects it too, as it does a batch that holds an order.
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** In place of an override or a release, what the router rejects and keeps among the dead letters. */
function withoutOrder(text: string): string {
  if (!isOrder(text)) return text;
  return JSON.stringify({
    unreadable:
      'an override or its release needs the operator role; post it to /points/override or /points/release',
    event: text.slice(0, limits.textChars),
  });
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
    async (request) => {
      const texts = eventTexts(request);
      // Only a monitor without tokens lets an operator in here, and it knows no names.
      const isOperator = request.caller.role === 'operator';
      return { results: await gateway.submit(isOperator ? texts : texts.map(withoutOrder)) };
    },
  );
}
