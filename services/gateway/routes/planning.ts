import { Type, type TObject } from '@sinclair/typebox';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { planAnswerSchema, planRequestSchema } from '../../../libs/formats/schedule/schemas.js';
import { limits } from '../../../libs/grid/limits.js';
import { momentSchema, type MomentOptions } from '../../../libs/history/schemas.js';
import * as cascades from '../../../libs/studies/cascade/schemas.js';
import type { Gateway } from '../gateway.js';
import { errorResponses } from '../http-error.js';
import { sendPieces } from '../pieces.js';
import type { RunQuery } from '../queries/query-runner.js';

/** A search stops in time to say what it has found, before its request would be given up. */
const MOST_SECONDS = (0.8 * limits.jobMs) / 1000;

const ROUTES: [name: string, summary: string, options: TObject, result: TObject][] = [
  [
    'cascade',
    'What follows from an initial loss, stage by stage',
    cascades.cascadeOptionsSchema,
    cascades.cascadeSchema,
  ],
  [
    'cascade/ranking',
    'The contingencies that would finally cost the most load',
    cascades.cascadeRankingOptionsSchema,
    cascades.cascadeRankingSchema,
  ],
  [
    'plan',
    'N-1 in each period of an outage schedule, and its conflicts',
    planRequestSchema,
    planAnswerSchema,
  ],
];

type Asked = MomentOptions & { maxSeconds?: number };

export function planningRoutes(app: FastifyInstance, _gateway: Gateway, ask: RunQuery): void {
  for (const [name, summary, options, result] of ROUTES) {
    const body = Type.Object(
      { ...options.properties, ...momentSchema.properties },
      { additionalProperties: false },
    );
    const response = {
      200: Type.Object({ seq: Type.Integer(), ...result.properties }),
      ...errorResponses,
    };
    const answer = async (reply: FastifyReply, { seq, time, ...rest }: Asked) => {
      if ('maxSeconds' in options.properties)
        rest.maxSeconds = Math.min(rest.maxSeconds ?? Infinity, MOST_SECONDS);
      return sendPieces(reply, await ask(reply, name, { seq, time }, rest));
    };
    app.post<{ Body: Asked }>(
      `/${name}`,
      { config: { role: 'viewer' }, schema: { summary, body, response } },
      (request, reply) => answer(reply, request.body),
    );
    // Lists of contingencies and of outages do not fit in a query string.
    if (name === 'plan') continue;
    const querystring = Type.Omit(body, ['contingencies']);
    app.get<{ Querystring: Asked }>(
      `/${name}`,
      { schema: { summary, querystring, response } },
      ({ query }, reply) => answer(reply, query),
    );
  }
}
