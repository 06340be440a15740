import { Type, type TObject } from '@sinclair/typebox';
import type { FastifyInstance, FastifyReply } from 'fastify';
import {
  momentSchema,
  studiesSchema,
  type MomentOptions,
  type Studies,
} from '../../../libs/history/schemas.js';
import { parseStudySource } from '../../../libs/alerts/study-result.js';
import * as flow from '../../../libs/powerflow/schemas.js';
import { attackOptionsSchema, attackResultSchema } from '../../../libs/research/attack/schemas.js';
import * as screening from '../../../libs/studies/islanding/schemas.js';
import type { RunQuery } from '../queries/query-runner.js';
import type { Gateway } from '../gateway.js';
import { sendPieces } from '../pieces.js';
import { errorResponses } from '../http-error.js';
import { faultsOptionsSchema, faultsResultSchema } from '../../../libs/studies/faults/schemas.js';
import { checkSchema } from '../../../libs/formats/check/schemas.js';
import { remediesOptionsSchema, remediesSchema } from '../../../libs/studies/remedies/schemas.js';
import { unpackList } from '../../../libs/studies/security/live/list.js';
import { LatestRounds, listIn } from '../rounds.js';
import { roundRoutes } from './rounds.js';

const STUDIES: [name: string, summary: string, options: TObject, result: TObject][] = [
  [
    'contingencies',
    'The outages that would split an island, worst first',
    screening.contingenciesOptionsSchema,
    screening.contingenciesResultSchema,
  ],
  [
    'contingencies/evaluate',
    'What each contingency of a list would lose',
    screening.evaluateOptionsSchema,
    screening.evaluateResultSchema,
  ],
  [
    'exposures',
    'Every exposure that the live screening finds, also those beyond the cap on alerts',
    screening.exposuresOptionsSchema,
    screening.exposuresResultSchema,
  ],
  [
    'faults',
    'The breakers that clear a fault on each busbar and line, and the load lost',
    faultsOptionsSchema,
    faultsResultSchema,
  ],
  [
    'check',
    'What the model leaves out, what looks wrong in it, and what cannot be monitored',
    Type.Object({}),
    checkSchema,
  ],
  [
    'mincut',
    'The fewest lines whose loss parts two sets of buses',
    screening.minCutOptionsSchema,
    screening.minCutResultSchema,
  ],
  [
    'path',
    'A shortest path, or the supply path of a bus',
    screening.pathOptionsSchema,
    screening.pathResultSchema,
  ],
  [
    'neighbourhood',
    'The buses within some hops of one',
    screening.neighbourhoodOptionsSchema,
    screening.neighbourhoodResultSchema,
  ],
  [
    'powerflow',
    'The power flow of every island',
    flow.powerFlowOptionsSchema,
    flow.powerFlowSchema,
  ],
  [
    'security',
    'The AC power flow after each contingency',
    flow.securityOptionsSchema,
    flow.securitySchema,
  ],
  [
    'remedies',
    'What would end violations or restore load, confirmed in AC',
    remediesOptionsSchema,
    remediesSchema,
  ],
  [
    'attack',
    'The loss of connectivity as buses are removed',
    attackOptionsSchema,
    attackResultSchema,
  ],
];

/** What a partition's status holds only to make up `security`. */
const INNER = new Set(['covered', 'settings', 'list', 'lines', 'finishedMs']);

const config = { role: 'viewer' } as const;

export function studyRoutes(app: FastifyInstance, gateway: Gateway, ask: RunQuery): void {
  for (const [name, summary, options, result] of STUDIES) {
    const given = Type.Composite([options, momentSchema], { additionalProperties: false });
    const described = Type.Composite([Type.Object({ seq: Type.Integer() }), result]);
    const response = { 200: described, ...errorResponses };
    const answer = async (reply: FastifyReply, { seq, time, ...rest }: MomentOptions) =>
      sendPieces(reply, await ask(reply, name, { seq, time }, rest));

    app.post<{ Body: MomentOptions }>(
      `/${name}`,
      { config, schema: { summary, body: given, response } },
      ({ body }, reply) => answer(reply, body),
    );
    // A list of contingencies does not fit in a query string.
    if (options.required?.includes('contingencies')) continue;
    const querystring = Type.Omit(given, ['contingencies', 'actions']);
    app.get<{ Querystring: MomentOptions }>(
      `/${name}`,
      { schema: { summary, querystring, response } },
      ({ query }, reply) => answer(reply, query),
    );
  }

  const rounds = new LatestRounds(gateway, gateway.reports.storage);
  roundRoutes(app, gateway, ask, rounds);

  app.get<{ Querystring: { list?: boolean } }>(
    '/studies',
    {
      schema: {
        summary: 'How far the live studies have come',
        querystring: Type.Object({
          list: Type.Optional(
            Type.Boolean({
              description: "False leaves the user's contingencies out of `settings`",
            }),
          ),
        }),
        response: { 200: studiesSchema, ...errorResponses },
      },
    },
    async ({ query }): Promise<Studies> => {
      const view = await gateway.view();
      const studies = [...view.sources.values()].flatMap(({ source, seq = 0, timeMs, status }) => {
        const origin = parseStudySource(source);
        if (origin === undefined) return [];
        const lagging = seq < view.lastSeqOf(origin.partition);
        const { state: own = status?.failed ? 'failed' : 'current', ...rest } = status ?? {};
        const state = own === 'current' && lagging ? 'lagging' : own;
        const shown = Object.fromEntries(Object.entries(rest).filter(([name]) => !INNER.has(name)));
        return [{ seq, ...shown, ...origin, time: new Date(timeMs).toISOString(), lagging, state }];
      });
      studies.sort((a, b) => a.study.localeCompare(b.study) || a.partition - b.partition);
      const progress = rounds.progress(view);
      const { contingencies } = unpackList(query.list === false ? undefined : listIn(view));
      const security = { ...progress, settings: { ...progress.settings, contingencies } };
      return { seq: view.summary.seq, studies, security };
    },
  );
}
