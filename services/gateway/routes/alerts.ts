import { Type, type Static } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { quote } from '../../../libs/model/errors.js';
import { limits } from '../../../libs/model/limits.js';
import { alertSchema } from '../../../libs/model/schemas.js';
import type { Gateway } from '../gateway.js';
import { Refusal, refusals } from '../refusal.js';
import { seqQuery, type SeqRequest } from './state.js';

const acknowledgement = Type.Object({
  by: Type.Optional(Type.String({ maxLength: limits.idChars })),
  note: Type.Optional(Type.String({ maxLength: limits.textChars })),
});

export function alertRoutes(app: FastifyInstance, gateway: Gateway): void {
  app.get<SeqRequest>(
    '/alerts',
    {
      schema: {
        summary: 'Alerts that stand or await acknowledgement, newest first',
        querystring: seqQuery,
        response: { 200: Type.Object({ alerts: Type.Array(alertSchema) }), ...refusals },
      },
    },
    async ({ query }) => ({ alerts: (await gateway.view(query.seq)).listedAlerts() }),
  );

  app.post<{ Params: { id: string }; Body: Static<typeof acknowledgement> }>(
    '/alerts/:id/ack',
    {
      schema: {
        summary: 'Acknowledge one occurrence of an alert',
        params: Type.Object({ id: Type.String() }),
        body: acknowledgement,
        response: {
          200: Type.Object({ id: Type.String(), acknowledged: Type.Boolean() }),
          ...refusals,
        },
      },
      preValidation(request, _reply, done) {
        request.body ??= {};
        done();
      },
    },
    async ({ params: { id }, body: { by, note } }) => {
      if ((await gateway.view()).find(id) === undefined) {
        throw new Refusal(404, `no alert ${quote(id)} stands or awaits acknowledgement`);
      }
      await gateway.bounded('the acknowledgement has not been recorded', (signal) =>
        gateway.producer.control({ type: 'acknowledge', alerts: [id], by, note }, signal),
      );
      return { id, acknowledged: true };
    },
  );
}
