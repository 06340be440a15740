// The shapes that users receive. Types, response serialisers and OpenAPI all come from these.
import { Type, type Static, type TSchema } from '@sinclair/typebox';
import { count, oneOf } from '../grid/schema-parts.js';
import { adviceSchema } from './advice.js';

const number = (description: string) => Type.Number({ description });
const optional = <T extends TSchema>(schema: T) => Type.Optional(schema);

export const summarySchema = Type.Object({
  seq: count('0 for the loaded grid, plus one for each accepted event'),
  buses: count('Busbar sections and plain buses, and each normal electrical bus that has neither'),
  lines: count(),
  generators: count(),
  busesOut: count('Out of service, normally open ones included'),
  linesOut: count('Out of service or switched off a busbar, normally open ones included'),
  outages: count(
    'The x of N-x: buses, lines, generators and loads that are out and normally are not',
  ),
  islands: count(),
  largestIsland: count(),
  connectivity: count('Sum of n(n−1) over islands of n buses'),
  connectivityLoss: number('Share of the normal connectivity that is lost, 0 to 1'),
  unservedMw: number('Positive load that is out, or at buses that are out or unenergised'),
  stale: optional(Type.String({ description: 'Only if newer events may be missing: the reason' })),
});
export type Summary = Static<typeof summarySchema>;

export const reportSchema = Type.Object({
  summary: summarySchema,
  lagEvents: optional(count('Events accepted since the moment that this report describes')),
  buses: Type.Array(
    Type.Object({
      id: Type.String(),
      inService: Type.Boolean(),
      island: Type.Union([Type.String(), Type.Null()], {
        description: "The id of the island's first bus; null if out of service",
      }),
      degree: count('Distinct neighbours over conducting lines'),
      betweenness: Type.Number(),
      pagerank: Type.Number(),
      lossPairs: count('The drop in connectivity if this bus went out now'),
    }),
  ),
  lines: Type.Array(
    Type.Object({
      id: Type.String(),
      inService: Type.Boolean(),
      lossPairs: count('The drop in connectivity if this line went out now'),
    }),
  ),
});
export type Report = Static<typeof reportSchema>;

const causeSchema = Type.Object({
  type: Type.String({ description: 'The event type, such as line.outage' }),
  bus: optional(Type.String()),
  line: optional(Type.String()),
  generator: optional(Type.String()),
  load: optional(Type.String()),
  switch: optional(
    Type.String({ description: 'With the line, generator or load that it alone connects' }),
  ),
  from: optional(Type.String()),
  to: optional(Type.String()),
  cause: optional(Type.String({ description: "The producer's words" })),
  openEnd: optional(Type.String({ description: 'The only end of the line that was opened' })),
  title: optional(Type.String({ description: 'The element by name, such as "breaker B2"' })),
  place: optional(Type.String({ description: 'Where it is, such as "Ashby 400 kV"' })),
  equipment: optional(Type.String({ description: 'By name, what a switch alone connects' })),
});
export type Cause = Static<typeof causeSchema>;

export const alertSchema = Type.Object({
  id: Type.String({ description: 'The same for a raise and its clear, new for each recurrence' }),
  kind: oneOf([
    'islanding',
    'supply-loss',
    'connectivity-loss',
    'contingency',
    'overload',
    'voltage',
    'no-solution',
    'monitor',
  ]),
  state: oneOf(['raised', 'updated', 'cleared']),
  severity: oneOf(['info', 'warning', 'critical']),
  seq: count('The event that brought this state'),
  time: Type.String({ description: "That event's time, or its arrival if it had none" }),
  message: Type.String(),
  acknowledged: Type.Boolean(),
  acknowledgement: optional(
    Type.Object({
      time: Type.String(),
      by: optional(Type.String()),
      note: optional(Type.String()),
    }),
  ),
  shelved: optional(
    Type.Object(
      {
        time: Type.String(),
        until: Type.String(),
        by: optional(Type.String()),
        reason: optional(Type.String()),
      },
      { description: 'Set aside by an operator. It lapses at `until` without a further message.' },
    ),
  ),
  wasCritical: optional(Type.Boolean({ description: 'Set once it has eased from critical' })),
  areas: optional(Type.Array(Type.Number(), { description: 'Of the buses listed' })),
  raisedSeq: count(),
  raisedTime: Type.String(),
  causes: Type.Array(causeSchema, { description: 'The changes that raised it' }),
  changes: Type.Array(causeSchema, { description: 'The changes that brought this state' }),
  eventId: optional(Type.String({ description: 'The id of the event at `seq`' })),
  outages: count('The x of N-x at `seq`, in the whole grid'),
  buses: Type.Array(Type.String(), { description: 'The first of the buses concerned' }),
  busCount: count('How many buses are concerned'),
  loadMw: optional(number('Load at those buses')),
  unservedMw: optional(number('supply-loss: the load that is not served')),
  loads: optional(
    Type.Array(Type.String(), { description: 'supply-loss: the first of the loads lost' }),
  ),
  loadCount: optional(count('supply-loss: how many loads are lost')),
  strandedMw: optional(number('islanding: generation, if any, that the load cut off cannot take')),
  generationMw: optional(number('islanding: output of their in-service generators')),
  capacityMw: optional(number('islanding: largest output of those generators')),
  energised: optional(
    Type.Union([Type.Boolean(), Type.Null()], {
      description: 'islanding: null where the grid has no generators',
    }),
  ),
  scope: optional(oneOf(['grid', 'region'])),
  connectivityLoss: optional(number('connectivity-loss: the share lost in that scope')),
  threshold: optional(number('connectivity-loss: the share above which it stands')),
  regionOutages: optional(count('connectivity-loss: the outages inside the region')),
  restoration: optional(
    Type.Array(
      Type.Object({
        line: Type.String(),
        from: Type.String(),
        to: Type.String(),
        mw: number('The unserved load, or the rating of the line if that is less'),
      }),
      { description: 'supply-loss: normally open lines whose closing brings supply back' },
    ),
  ),
  switchRestoration: optional(
    Type.Array(
      Type.Object({
        switch: Type.String(),
        from: Type.String(),
        to: Type.String(),
        mw: number(
          'The unserved load, or the rating of the line behind the switch if that is less',
        ),
      }),
      {
        description:
          'supply-loss: normally open switches, if any, whose closing brings supply back',
      },
    ),
  ),
  lines: optional(Type.Array(Type.String(), { description: 'The lines concerned' })),
  loading: optional(number('overload: MVA ÷ rating')),
  vm: optional(number('voltage: p.u.')),
  slackExcessMw: optional(number('no-solution: by how much the slack exceeds its capacity')),
  held: optional(
    Type.Object(
      { figuresSeq: count('The state that its figures describe') },
      { description: 'Set while there is no power flow to tell whether it has ended' },
    ),
  ),
  study: optional(oneOf(['islanding', 'power-flow'])),
  contingencyCount: optional(count('contingency: how many the alert stands for')),
  contingencies: optional(
    Type.Array(
      Type.Object({
        lines: Type.Array(Type.String()),
        buses: Type.Array(Type.String()),
        generators: optional(Type.Array(Type.String())),
        loads: optional(Type.Array(Type.String())),
        switches: optional(Type.Array(Type.String())),
        title: optional(Type.String({ description: 'The contingency in words' })),
        busesCutOff: optional(count()),
        lossMw: optional(Type.Number()),
        lossPairs: optional(count()),
        violation: optional(Type.String()),
        fault: optional(
          Type.Object(
            { busbar: optional(Type.String()), line: optional(Type.String()) },
            { description: 'Where the fault is; its whole zone goes out' },
          ),
        ),
        breakers: optional(
          Type.Array(Type.String(), { description: 'Those that clear the fault' }),
        ),
      }),
      { description: 'contingency: the worst of them' },
    ),
  ),
  doubtful: optional(
    Type.Array(
      Type.Object({
        point: Type.String(),
        reason: Type.String({
          description: 'invalid, suspect, test, in-transit, bad-value, silent or overridden',
        }),
        kind: Type.String(),
        element: Type.String(),
        quantity: Type.String(),
        since: Type.String(),
      }),
      {
        description:
          'The first of the points that it rests on and that have no good, current value',
      },
    ),
  ),
  doubtfulCount: optional(count('How many such points there are')),
  advice: optional(adviceSchema),
  mergedInto: optional(Type.String({ description: 'On a clear: the alert that now covers it' })),
});
export type Alert = Static<typeof alertSchema>;

export const eventResultSchema = Type.Object({
  status: oneOf(['accepted', 'duplicate', 'rejected']),
  seq: optional(count('Its place in the log; for a duplicate, that of the original')),
  reason: optional(Type.String()),
});
export type EventResult = Static<typeof eventResultSchema>;

const cursor = count('Pass as `after` to resume from here');

export const streamMessageSchema = Type.Union([
  Type.Object({ type: Type.Literal('alert'), cursor, alert: alertSchema }),
  Type.Object({ type: Type.Literal('summary'), cursor, summary: summarySchema }),
  Type.Object({
    type: Type.Literal('heartbeat'),
    stale: optional(
      Type.String({ description: 'Only while the stream is not current: the reason' }),
    ),
  }),
]);
export type StreamMessage = Static<typeof streamMessageSchema>;
