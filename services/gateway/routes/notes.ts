import { Type, type Static } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { randomUUID } from 'node:crypto';
import { noteSchema, type Note } from '../../../libs/alerts/incidents/schemas.js';
import { quote } from '../../../libs/grid/errors.js';
import { limits } from '../../../libs/grid/limits.js';
import { ELEMENT_KEY } from '../../../libs/history/map/element-keys.js';
import type { Named } from '../../../libs/history/map/schemas.js';
import type { Gateway } from '../gateway.js';
import { HttpError, errorResponses } from '../http-error.js';
import { instruct } from '../instruct.js';
import type { RunQuery } from '../queries/query-runner.js';
import { signature } from '../signature.js';

const element = Type.String({ pattern: ELEMENT_KEY.source, description: 'Such as line:7' });
const signed = Type.Object({ by: Type.Optional(Type.String({ maxLength: limits.idChars })) });
const writing = Type.Object({
  element,
  text: Type.String({ pattern: '\\S', maxLength: limits.textChars }),
  ...signed.properties,
});

export function noteRoutes(app: FastifyInstance, gateway: Gateway, ask: RunQuery): void {
  const all = async () => (await gateway.view()).notes();

  app.get<{ Querystring: { element?: string } }>(
    '/notes',
    {
      schema: {
        summary: 'Notes on equipment, newest first',
        querystring: Type.Object({ element: Type.Optional(element) }),
        response: { 200: Type.Object({ notes: Type.Array(noteSchema) }), ...errorResponses },
      },
    },
    async ({ query }) => ({
      notes: (await all()).filter((note) => note.element === (query.element ?? note.element)),
    }),
  );

  app.post<{ Body: Static<typeof writing> }>(
    '/notes',
    {
      schema: {
        summary: 'Put a note on a piece of equipment',
        body: writing,
        response: { 200: noteSchema, ...errorResponses },
      },
    },
    async (request, reply): Promise<Note | undefined> => {
      const { element, text, by } = request.body;
      // This refuses an unknown element, and finds the one that an alias stands for.
      const found = JSON.parse((await ask(reply, 'element', {}, { element })).join('')) as Named;
      if ((await all()).length >= limits.notes)
        throw new HttpError(409, `there are ${limits.notes} notes already; remove some`);
      const note = { id: randomUUID(), element: `${found.kind}:${found.id}`, text };
      await instruct(gateway, { type: 'note', ...note, by: signature(request, by) });
      return (await all()).find(({ id }) => id === note.id);
    },
  );

  app.delete<{ Params: { id: string }; Querystring: Static<typeof signed> }>(
    '/notes/:id',
    {
      schema: {
        summary: 'Remove a note; the journal keeps its words',
        params: Type.Object({ id: Type.String() }),
        querystring: signed,
        response: { 200: Type.Object({ id: Type.String() }), ...errorResponses },
      },
    },
    async (request) => {
      const { id } = request.params;
      const note = (await all()).find((one) => one.id === id);
      if (note === undefined) throw new HttpError(404, `there is no note ${quote(id)}`);
      const by = signature(request, request.query.by);
      await instruct(gateway, { type: 'note', id, element: note.element, text: null, by });
      return { id };
    },
  );
}
