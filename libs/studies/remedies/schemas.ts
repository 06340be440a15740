// The options and results of the search for remedies.
import { Type, type Static } from '@sinclair/typebox';
import { eventsSchema as events } from '../../alerts/advice.js';
import { remedyLimits } from '../../grid/limits/remedies.js';
import { count, oneOf } from '../../grid/schema-parts.js';
import { securityOptionsSchema, securitySchema } from '../../powerflow/schemas.js';
import { SEARCHES } from './kinds.js';

const number = (description: string) => Type.Number({ description });
const lost = (what: string) =>
  Type.Optional(
    Type.Array(Type.Union([Type.String(), Type.Number()]), {
      description: `The ${what} of the contingency`,
    }),
  );
const whole = (maximum: number, description: string) =>
  Type.Optional(Type.Integer({ minimum: 1, maximum, description }));

export const remediesOptionsSchema = Type.Object(
  {
    lines: lost('lines'),
    generators: lost('generators'),
    buses: lost('buses'),
    loads: lost('loads'),
    switches: lost('opened switches'),
    fault: Type.Optional(
      Type.String({ description: 'A fault that breakers clear: line:ID or busbar:ID' }),
    ),
    ...Type.Omit(securityOptionsSchema, ['include', 'contingencies']).properties,
    actions: Type.Optional(
      Type.Array(
        Type.Object({
          name: Type.Optional(Type.String()),
          events: events('Outages, restores, switching and updates'),
        }),
        { description: 'Your own actions. Each is solved and listed, whether it helps or not' },
      ),
    ),
    forbid: Type.Optional(
      Type.Array(Type.String(), {
        description: 'Elements that no remedy may touch, such as line:7 or generator:3',
      }),
    ),
    search: Type.Optional(
      Type.Array(oneOf(SEARCHES), { description: 'What to search for; all of them by default' }),
    ),
    budget: whole(remedyLimits.remedyPowerFlows, 'The most AC power flows that it may try'),
    steps: whole(remedyLimits.restorationSteps, 'The most steps of a restoration; 5 by default'),
    top: whole(100, 'How many remedies to confirm and list; 5 by default'),
  },
  { additionalProperties: false },
);
export type RemediesOptions = Static<typeof remediesOptionsSchema>;

const { maxLoading, minVm, violations, slackExcessMw, unservedMw } =
  securitySchema.properties.base.properties;
const figures = { maxLoading, minVm, violations, unservedMw, slackExcessMw };

const remedySchema = Type.Object({
  kinds: Type.Array(oneOf([...SEARCHES, 'listed']), { description: 'What it is made of' }),
  name: Type.Optional(Type.String({ description: 'Of your own action' })),
  description: Type.String(),
  events: events('To apply in this order, after the contingency'),
  cures: Type.Boolean({
    description: 'It ends every target and makes no new violation; or it restores the whole area',
  }),
  ...figures,
  newViolations: Type.Array(violations.items, { description: 'Those that it makes or worsens' }),
  lostMw: number('Load that it sheds or drops'),
  restoredMw: Type.Optional(number('Load that it brings back')),
  interruptedMw: Type.Optional(number('Load that is dark between its steps, and only then')),
});
export type Remedy = Static<typeof remedySchema>;

export const remediesSchema = Type.Object({
  contingency: events('The contingency, as events'),
  before: Type.Object(
    {
      ...figures,
      lostMw: number('Load that the contingency costs'),
      targets: Type.Array(violations.items, { description: 'Those that the search tries to end' }),
      unsolvedIslands: Type.Optional(count('Islands with no solution, which the figures omit')),
    },
    { description: 'The state after the contingency' },
  ),
  remedies: Type.Array(remedySchema, { description: 'The best first; empty if none was found' }),
  unsolvedActions: Type.Optional(
    Type.Array(Type.String(), { description: 'Your own actions that leave no solution' }),
  ),
  search: Type.Object({
    budget: count('The AC power flows that it could try'),
    powerFlows: count('Those that it tried'),
    cutShort: Type.Boolean({ description: 'A limit ended it, so there may be better remedies' }),
  }),
});
export type Remedies = Static<typeof remediesSchema>;
