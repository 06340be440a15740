import { Type } from '@sinclair/typebox';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { incidentsOf, isShelved } from '../../../libs/alerts/incidents/incidents.js';
import { isStudyAlert } from '../../../libs/alerts/incidents/placing.js';
import {
  flowPointSchema,
  incidentsSchema,
  journalOptionsSchema,
  journalSchema,
  originsSchema,
  outagesSchema,
  type Incidents,
  type JournalOptions,
  type Origins,
} from '../../../libs/alerts/incidents/schemas.js';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { newestFlow } from '../../../libs/history/look-back/trend.js';
import { trendOptionsSchema, type TrendOptions } from '../../../libs/history/map/schemas.js';
import { momentSchema, type History, type MomentOptions } from '../../../libs/history/schemas.js';
import type { Gateway } from '../gateway.js';
import { errorResponses } from '../http-error.js';
import { sendPieces } from '../pieces.js';
import type { RunQuery } from '../queries/query-runner.js';
import { takeTurn } from '../turns.js';
import { noteRoutes } from './notes.js';
import { restorationRoutes } from './restorations.js';

/** An island's alert lists many buses, and the first few say where it is. */
const PLACING_BUSES = 5;

const schema = (summary: string, querystring: object, answer: object) => ({
  schema: { summary, querystring, response: { 200: answer, ...errorResponses } },
});

/** What an operator works with during a shift. */
export function shiftRoutes(app: FastifyInstance, gateway: Gateway, ask: RunQuery): void {
  async function alertsAt(reply: FastifyReply, moment: MomentOptions): Promise<Alert[]> {
    if (moment.seq !== undefined || moment.time !== undefined)
      return (JSON.parse((await ask(reply, 'history', moment)).join('')) as History).alerts;
    await takeTurn();
    return (await gateway.view()).listedAlerts();
  }

  function originsOf(reply: FastifyReply, moment: MomentOptions, listed: Alert[]) {
    const alerts = listed.filter(isStudyAlert).map(({ id, raisedSeq, buses, lines }) => {
      return { id, raisedSeq, lines, buses: buses.slice(0, PLACING_BUSES) };
    });
    return ask(reply, 'outages', moment, { alerts });
  }

  app.get<{ Querystring: MomentOptions }>(
    '/outages',
    schema('The outages in force', momentSchema, outagesSchema),
    async ({ query }, reply) => sendPieces(reply, await ask(reply, 'outages', query)),
  );

  app.get<{ Querystring: MomentOptions }>(
    '/incidents/origins',
    schema('The outages in force, and the alerts that follow them', momentSchema, originsSchema),
    async ({ query }, reply) =>
      sendPieces(reply, await originsOf(reply, query, await alertsAt(reply, query))),
  );

  app.get<{ Querystring: MomentOptions }>(
    '/incidents',
    schema('The alerts and outages, by cause and urgency', momentSchema, incidentsSchema),
    async ({ query }, reply): Promise<Incidents> => {
      const alerts = await alertsAt(reply, query);
      const origins = JSON.parse((await originsOf(reply, query, alerts)).join('')) as Origins;
      await takeTurn();
      const nowMs = (query.seq ?? query.time) === undefined ? Date.now() : Infinity;
      const active = alerts.filter((alert) => !isShelved(alert, nowMs));
      const shelved = alerts.filter((alert) => isShelved(alert, nowMs)).map(({ id }) => id);
      return { seq: origins.seq, incidents: incidentsOf(active, origins), shelved };
    },
  );

  app.get<{ Querystring: JournalOptions }>(
    '/journal',
    schema('Events, and what operators did', journalOptionsSchema, journalSchema),
    async ({ query }, reply) => sendPieces(reply, await ask(reply, 'journal', {}, { ...query })),
  );

  app.get<{ Querystring: TrendOptions }>(
    '/trend/flow',
    schema(
      'The highest loading and the extremes of voltage over time',
      trendOptionsSchema,
      Type.Object({ points: Type.Array(flowPointSchema) }),
    ),
    async ({ query }, reply) => {
      const newest = newestFlow([...(await gateway.view()).sources.values()]);
      return sendPieces(reply, await ask(reply, 'trend/flow', {}, { ...query, newest }));
    },
  );

  noteRoutes(app, gateway, ask);
  restorationRoutes(app, gateway);
}
