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
    'attack',
    'The loss of connectivity as buses are removed',
    attackOptionsSchema,
    attackResultSchema,
  ],
];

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
    const querystring = Type.Omit(given, ['contingencies']);
    app.get<{ Querystring: MomentOptions }>(
      `/${name}`,
      { schema: { summary, querystring, response } },
      ({ query }, reply) => answer(reply, query),
    );
  }

  app.get(
    '/studies',
    {
      schema: {
        summary: 'How far the live studies have come',
        response: { 200: studiesSchema, ...errorResponses },
      },
    },
    async (): Promise<Studies> => {
      const view = await gateway.view();
      const studies = [...view.sources.values()].flatMap(({ source, seq = 0, timeMs, status }) => {
        const origin = parseStudySource(source);
        if (origin === undefined) return [];
        const lagging = seq < view.lastSeqOf(origin.partition);
        return [{ seq, ...status, ...origin, time: new Date(timeMs).toISOString(), lagging }];
      });
      studies.sort((a, b) => a.study.localeCompare(b.study) || a.partition - b.partition);
      return { seq: view.summary.seq, studies };
    },
  );
}
