// What the routes say of the live security rounds.
import { Type, type Static, type TSchema } from '@sinclair/typebox';
import { limits } from '../../../grid/limits.js';
import { count, oneOf } from '../../../grid/schema-parts.js';
import { securityOptionsSchema } from '../../../powerflow/schemas.js';

const text = (description: string) => Type.String({ description });
const ids = () => Type.Array(Type.String());
const orNull = <T extends TSchema>(schema: T, description: string) =>
  Type.Union([schema, Type.Null()], { description });

const stateSchema = oneOf(
  ['current', 'lagging', 'starting', 'no-solution', 'not-monitored', 'failed'],
  'With no-solution an energised island has no power flow; not-monitored lacks the data for one',
);
export type StudyState = Static<typeof stateSchema>;

const progress = {
  state: stateSchema,
  reason: Type.Optional(text('Why it is no-solution, not-monitored or failed')),
  completeSeq: orNull(count(), 'The newest state of the whole grid that was covered in full'),
  contingencies: count('In a round of the whole grid'),
  unchecked: count('Those of them that lie in an island without a power flow'),
  insecure: count('Those that break a limit, or leave an island without a power flow'),
};

export const liveSecuritySchema = Type.Object({
  ...progress,
  roundMs: Type.Optional(count('How long the last round took')),
  unmonitoredBuses: count('In regions without impedances or without generators'),
  settings: securityOptionsSchema,
});
export type LiveSecurity = Static<typeof liveSecuritySchema>;

export const liveListSchema = Type.Pick(securityOptionsSchema, ['include', 'contingencies']);

export const roundOptionsSchema = Type.Object(
  {
    by: Type.Optional(
      oneOf(
        ['contingency', 'limit', 'violation'],
        'One row for each, showing its worst violation; contingency if absent',
      ),
    ),
    contingency: Type.Optional(text('Only the contingency with this id, such as line:7')),
    element: Type.Optional(text('Only the limits of this element, such as line:9 or bus:4')),
    kind: Type.Optional(oneOf(['overload', 'voltage', 'no-solution', 'shortfall'])),
    text: Type.Optional(text('Only the rows whose names hold this')),
    offset: Type.Optional(count()),
    limit: Type.Optional(
      Type.Integer({ minimum: 1, maximum: limits.roundPageRows, description: '100 if absent' }),
    ),
    round: Type.Optional(text("A first page's `round`, to go on in it though newer ones end")),
  },
  { additionalProperties: false },
);
export type RoundOptions = Static<typeof roundOptionsSchema>;

const naming = {
  title: text('Such as "line 7"'),
  place: Type.Optional(text('Such as "Ashby 400 kV to Corley 400 kV"')),
  kv: Type.Optional(Type.Number({ description: 'Its highest nominal voltage' })),
};

const contingencySchema = Type.Object({
  id: text('line:ID, generator:ID, bus:ID, busbar:ID, or list:N for the Nth of the list'),
  ...naming,
  lines: ids(),
  buses: ids(),
  generators: ids(),
  loads: Type.Optional(ids()),
  switches: Type.Optional(ids()),
  breakers: Type.Optional(Type.Array(Type.String(), { description: 'Those that clear a fault' })),
  lostMw: Type.Number({ description: 'Load that is served before it and not after' }),
});
export type RoundContingency = Static<typeof contingencySchema>;

const rowSchema = Type.Object({
  seq: count('The state that it describes'),
  contingency: contingencySchema,
  kind: oneOf(['overload', 'voltage', 'no-solution', 'shortfall']),
  element: Type.Optional(
    Type.Object(
      { kind: oneOf(['line', 'bus']), id: Type.String(), ...naming },
      { description: 'The line or bus whose limit is broken' },
    ),
  ),
  before: orNull(Type.Number(), 'The loading or the voltage in p.u., without the contingency'),
  after: orNull(Type.Number(), 'The same with it; for a shortfall, the MW that are lacking'),
  limit: orNull(Type.Number(), 'Null for no-solution and shortfall'),
  count: count('The violations that the row stands for'),
});
export type RoundRow = Static<typeof rowSchema>;

export const roundPageSchema = Type.Object({
  ...progress,
  seq: orNull(count(), 'Of the round; with several partitions, the oldest. Null before the first'),
  round: text('Names this round'),
  total: count('Rows in all pages'),
  rows: Type.Array(rowSchema, { description: 'The worst first' }),
});
export type RoundPage = Static<typeof roundPageSchema>;
