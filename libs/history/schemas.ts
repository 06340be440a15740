import { Type, type Static } from '@sinclair/typebox';
import { TIME_PATTERN } from '../events/schemas.js';
import { limits } from '../grid/limits.js';
import { count, oneOf } from '../grid/schema-parts.js';
import { alertSchema, summarySchema } from '../alerts/schemas.js';
import { liveSecuritySchema } from '../studies/security/live/schemas.js';

export const momentSchema = Type.Object({
  seq: Type.Optional(count('The state after exactly this event, instead of the live one')),
  time: Type.Optional(
    Type.String({
      pattern: TIME_PATTERN.source,
      description: 'The state that the events dated up to then leave',
    }),
  ),
});
export type MomentOptions = Static<typeof momentSchema>;

const asOfSchema = Type.Object(
  {
    time: Type.String(),
    without: Type.Array(Type.Integer(), { description: 'The first of the seqs left out' }),
    withoutCount: Type.Integer(),
  },
  {
    description:
      'Only where events arrived out of order: the state is that of its seq without some earlier ones, and the monitor never showed it',
  },
);
export type AsOf = Static<typeof asOfSchema>;

export const historySchema = Type.Object({
  asOf: Type.Optional(asOfSchema),
  summary: summarySchema,
  time: Type.Optional(Type.String({ description: 'Of the event at that seq' })),
  alerts: Type.Array(alertSchema, { description: 'Those that stood' }),
});
export type History = Static<typeof historySchema>;

export const rangeSchema = Type.Object({
  from: count('The oldest seq that can be asked about'),
  to: count('The newest'),
  cursor: count('The oldest cursor from which a stream can resume'),
});
export type HistoryRange = Static<typeof rangeSchema>;

export const stretchSchema = Type.Object({
  from: Type.Optional(count('The events after this seq; the oldest that is kept if absent')),
  to: Type.Optional(count('Up to and including this seq; the newest if absent')),
});
export type Stretch = Static<typeof stretchSchema>;

export const whatIfOptionsSchema = Type.Object({
  events: Type.Array(Type.Unknown(), {
    maxItems: limits.whatIfEvents,
    description: 'Applied in order, each as an event of its own',
  }),
  include: Type.Optional(
    Type.Array(oneOf(['rankings', 'exposures', 'flows']), {
      description: 'Studies to run before and after; flows alone if absent',
    }),
  ),
  top: Type.Optional(
    Type.Integer({ minimum: 1, maximum: 1000, description: 'Rows in each list; 20 if absent' }),
  ),
});
export type WhatIfOptions = Static<typeof whatIfOptionsSchema>;

const figure = Type.Union([Type.Number(), Type.Null()]);
const shifts = (description: string) =>
  Type.Array(Type.Object({ id: Type.String(), before: figure, after: figure }), {
    description: `${description}, largest change first`,
  });

const findings = Type.Array(
  Type.Composite([
    Type.Pick(alertSchema, ['kind', 'state', 'severity', 'message']),
    Type.Partial(
      Type.Pick(alertSchema, [
        'buses',
        'busCount',
        'lines',
        'loadMw',
        'loading',
        'vm',
        'contingencyCount',
        'contingencies',
        'held',
        'slackExcessMw',
      ]),
    ),
  ]),
  { description: 'The alerts that the studies would raise, update or clear' },
);

export const whatIfSchema = Type.Object({
  before: summarySchema,
  after: summarySchema,
  alerts: Type.Array(alertSchema, { description: 'What each event would raise, update or clear' }),
  rankings: Type.Optional(
    Type.Object({
      betweenness: shifts('Buses'),
      pagerank: shifts('Buses of the regions concerned'),
      busLossPairs: shifts('Buses'),
      lineLossPairs: shifts('Lines'),
    }),
  ),
  exposures: Type.Optional(findings),
  flows: Type.Optional(
    Type.Object(
      {
        alerts: findings,
        fromMw: shifts('Lines; null where unsolved'),
        loading: shifts('Lines; null where unsolved or unrated'),
        vm: shifts('Buses; null where unsolved'),
      },
      { description: 'Absent if the regions concerned have no impedances' },
    ),
  ),
});
export type WhatIf = Static<typeof whatIfSchema>;

const listed = Type.Object({ count: Type.Integer(), ids: Type.Array(Type.String()) });
const listing = Type.Object({ added: listed, removed: listed, changed: listed });

export const revisedSchema = Type.Object({
  seq: count(
    'The state that holds the new edition; in a dry run, the one that it was compared with',
  ),
  applied: Type.Boolean({ description: 'False in a dry run, and where nothing differs' }),
  difference: Type.Object({
    bus: listing,
    line: listing,
    generator: listing,
    load: Type.Optional(listing),
    switch: Type.Optional(listing),
    outagesKept: Type.Integer(),
    attributesChanged: Type.Boolean(),
  }),
});
export type Revised = Static<typeof revisedSchema>;

export const studiesSchema = Type.Object({
  seq: count('The newest seq'),
  security: Type.Optional(liveSecuritySchema),
  studies: Type.Array(
    Type.Object(
      {
        study: Type.String(),
        partition: Type.Integer(),
        seq: count('The state that it describes'),
        time: Type.String(),
        lagging: Type.Boolean({ description: 'Whether its partition has had a later event' }),
      },
      { additionalProperties: true },
    ),
  ),
});
export type Studies = Static<typeof studiesSchema>;
