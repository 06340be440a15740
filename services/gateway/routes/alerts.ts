import { Type, type Static } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { groupAlarms, stands } from '../../../libs/alerts/groups.js';
import { matches, type AlertFilter } from '../../../libs/alerts/filter.js';
import { quote } from '../../../libs/grid/errors.js';
import { limits } from '../../../libs/grid/limits.js';
import { alertSchema, type Alert } from '../../../libs/alerts/schemas.js';
import { filterSchema } from '../../../libs/alerts/subscription.js';
import type { Gateway } from '../gateway.js';
import { instruct } from '../instruct.js';
import { HttpError, errorResponses } from '../http-error.js';
import { signature } from '../signature.js';
import { takeTurn } from '../turns.js';
import { seqQuery, type SeqRequest } from './state.js';

const by = Type.Optional(Type.String({ maxLength: limits.idChars }));
const words = Type.Optional(Type.String({ maxLength: limits.textChars }));
const params = Type.Object({ id: Type.String() });

const acknowledgement = Type.Object({ by, note: words });
const acknowledgements = Type.Object({
  ids: Type.Array(Type.String(), { maxItems: limits.requestEvents }),
  by,
  note: words,
});
const shelving = Type.Object({
  minutes: Type.Number({
    minimum: 0,
    maximum: limits.shelveMinutes,
    description: '0 brings it back',
  }),
  by,
  reason: words,
  subject: Type.Optional(
    Type.Boolean({ description: 'Also its other occurrences, past and to come' }),
  ),
});

const clearedQuery = Type.Object({
  cleared: Type.Optional(
    Type.Boolean({ description: 'Only those that have cleared, or have not' }),
  ),
});

const groupSchema = Type.Object({
  id: Type.String(),
  title: Type.String(),
  severity: alertSchema.properties.severity,
  time: Type.String(),
  alerts: Type.Array(Type.String()),
  standing: Type.Integer(),
  unacknowledged: Type.Integer(),
  chatter: Type.Boolean(),
});

type About<Body extends typeof acknowledgement | typeof shelving> = {
  Params: Static<typeof params>;
  Body: Static<Body>;
};

function withoutLapsedShelf(alert: Alert): Alert {
  return alert.shelved && Date.parse(alert.shelved.until) <= Date.now()
    ? { ...alert, shelved: undefined }
    : alert;
}

export function alertRoutes(app: FastifyInstance, gateway: Gateway): void {
  async function listed(id: string): Promise<Alert> {
    const alert = (await gateway.view()).find(id);
    if (alert) return alert;
    throw new HttpError(404, `no alert ${quote(id)} stands or awaits acknowledgement`);
  }

  app.get<SeqRequest & { Querystring: AlertFilter & { cleared?: boolean } }>(
    '/alerts',
    {
      schema: {
        summary: 'Alerts that stand or await acknowledgement, newest first, and their groups',
        querystring: Type.Composite([seqQuery, filterSchema, clearedQuery]),
        response: {
          200: Type.Object({ alerts: Type.Array(alertSchema), groups: Type.Array(groupSchema) }),
          ...errorResponses,
        },
      },
    },
    async ({ query }) => {
      await takeTurn();
      const all = (await gateway.view(query.seq)).listedAlerts();
      const alerts = all
        .filter((alert) => query.cleared !== stands(alert) && matches(alert, query))
        .map(withoutLapsedShelf);
      return { alerts, groups: groupAlarms(alerts) };
    },
  );

  app.post<About<typeof acknowledgement>>(
    '/alerts/:id/ack',
    {
      schema: {
        summary: 'Acknowledge one occurrence of an alert',
        params,
        body: acknowledgement,
        response: {
          200: Type.Object({ id: Type.String(), acknowledged: Type.Boolean() }),
          ...errorResponses,
        },
      },
    },
    async (request) => {
      const { id } = await listed(request.params.id);
      const { by, note } = request.body;
      await instruct(gateway, {
        type: 'acknowledge',
        alerts: [id],
        by: signature(request, by),
        note,
      });
      return { id, acknowledged: true };
    },
  );

  app.post<{ Body: Static<typeof acknowledgements> }>(
    '/alerts/ack',
    {
      schema: {
        summary: 'Acknowledge several; answers with those that were listed',
        body: acknowledgements,
        response: { 200: Type.Object({ ids: Type.Array(Type.String()) }), ...errorResponses },
      },
    },
    async (request) => {
      const view = await gateway.view();
      const { ids, by, note } = request.body;
      const alerts = ids.filter((id) => view.find(id) !== undefined);
      await instruct(gateway, { type: 'acknowledge', alerts, by: signature(request, by), note });
      return { ids: alerts };
    },
  );

  app.post<About<typeof shelving>>(
    '/alerts/:id/shelve',
    {
      schema: {
        summary: 'Set one occurrence of an alert aside for a time, or its subject',
        params,
        body: shelving,
        response: { 200: Type.Pick(alertSchema, ['id', 'shelved']), ...errorResponses },
      },
    },
    async (request) => {
      const { id } = await listed(request.params.id);
      const { minutes, by, reason, subject } = request.body;
      await instruct(gateway, {
        type: 'shelve',
        alert: id,
        minutes,
        by: signature(request, by),
        reason,
        subject,
      });
      return { id, shelved: (await gateway.view()).find(id)?.shelved };
    },
  );
}
