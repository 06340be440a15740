import { Type } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import {
  elementOptionsSchema,
  elementSchema,
  mapOptionsSchema,
  mapSchema,
  mapStudyOptionsSchema,
  namesOptionsSchema,
  searchOptionsSchema,
  searchSchema,
  substationOptionsSchema,
  substationStateSchema,
  trendOptionsSchema,
  trendSchema,
} from '../../../libs/history/map/schemas.js';
import { momentSchema, type MomentOptions } from '../../../libs/history/schemas.js';
import type { RunQuery } from '../queries/query-runner.js';
import type { Gateway } from '../gateway.js';
import { sendPieces } from '../pieces.js';
import { errorResponses } from '../http-error.js';

const ROUTES = [
  {
    name: 'map',
    summary: 'What to draw, or what has changed in it',
    query: Type.Composite([mapOptionsSchema, momentSchema]),
    answer: mapSchema,
  },
  {
    name: 'map/study',
    summary: 'The report or the power flow of the regions that a map shows',
    query: Type.Composite([mapStudyOptionsSchema, momentSchema]),
    answer: Type.Object({}, { additionalProperties: true }),
  },
  {
    name: 'search',
    summary: 'Elements by id or name',
    query: Type.Composite([searchOptionsSchema, momentSchema]),
    answer: searchSchema,
  },
  {
    name: 'names',
    summary: 'The names and places of some elements',
    query: Type.Composite([namesOptionsSchema, momentSchema]),
    answer: searchSchema,
  },
  {
    name: 'element',
    summary: 'One element, with its supply path and its history',
    query: Type.Composite([elementOptionsSchema, momentSchema]),
    answer: elementSchema,
  },
  {
    name: 'substation',
    summary: 'One substation: its nodes, switches and equipment, with their states and flows',
    query: Type.Composite([substationOptionsSchema, momentSchema]),
    answer: substationStateSchema,
  },
  {
    name: 'trend',
    summary: 'Connectivity loss and unserved load over time',
    query: trendOptionsSchema,
    answer: trendSchema,
  },
];

/** What the dashboard draws. All of it is read-only. */
export function mapRoutes(app: FastifyInstance, _gateway: Gateway, ask: RunQuery): void {
  for (const { name, summary, query, answer } of ROUTES) {
    app.get<{ Querystring: MomentOptions }>(
      `/${name}`,
      { schema: { summary, querystring: query, response: { 200: answer, ...errorResponses } } },
      async ({ query: { seq, time, ...options } }, reply) =>
        sendPieces(reply, await ask(reply, name, { seq, time }, options)),
    );
  }
}
