// A schedule of outages, and the result of studying it.
import { Type, type Static } from '@sinclair/typebox';
import { limits } from '../../grid/limits.js';
import { count, oneOf } from '../../grid/schema-parts.js';
import { securityOptionsSchema, securitySchema } from '../../powerflow/schemas.js';
import { cutShortSchema, maxSecondsSchema } from '../cascade/schemas.js';

const closed = { additionalProperties: false };
const timeOrNull = (description: string) =>
  Type.Union([Type.String(), Type.Null()], { description });
const flagOrNull = (description: string) =>
  Type.Union([Type.Boolean(), Type.Null()], { description });
const kind = oneOf(['line', 'bus', 'generator', 'load', 'switch']);
const openEnd = Type.Optional(oneOf(['from', 'to'], 'Of a line that is open at one end only'));
const cause = Type.Optional(Type.String({ maxLength: limits.textChars }));
// Null comes first, since a gateway would otherwise coerce it to an empty text.
const givenTime = (description: string) =>
  Type.Optional(Type.Unsafe<string | null>({ type: ['null', 'string'], description }));

const scheduledOutageSchema = Type.Object(
  {
    kind,
    id: Type.Union([Type.String(), Type.Number()]),
    from: givenTime('ISO 8601 with a zone. Absent if it is out already'),
    to: givenTime('Absent if it stays out'),
    openEnd,
    cause,
  },
  closed,
);
export type ScheduledOutage = Static<typeof scheduledOutageSchema>;

export const planOptionsSchema = Type.Object(
  {
    outages: Type.Array(scheduledOutageSchema, { maxItems: limits.scheduleOutages }),
    ...securityOptionsSchema.properties,
    top: Type.Optional(
      Type.Integer({ minimum: 1, description: 'Risks to list for each period; 20 by default' }),
    ),
    maxStates: Type.Optional(count(`States to study with N-1; ${limits.planStates} by default`)),
    maxSeconds: maxSecondsSchema,
  },
  closed,
);
export type PlanOptions = Static<typeof planOptionsSchema>;

const violationSchema = securitySchema.properties.base.properties.violations.items;
const reasons = Type.Array(Type.String(), { description: 'Why it is at risk, in words' });
const members = {
  out: Type.Array(Type.String(), { description: 'The ids of the elements' }),
  outages: Type.Array(count(), { description: "The same, as places in the plan's outages" }),
};

const riskSchema = Type.Object({
  ...securitySchema.properties.contingencies.items.properties,
  title: Type.String({ description: 'The contingency, in words' }),
  harm: Type.String({ description: 'What it does that it would not without the outages' }),
});

const periodSchema = Type.Object({
  from: Type.String(),
  to: timeOrNull('Null if it has no end'),
  ...members,
  status: oneOf(['safe', 'at-risk', 'no-solution', 'not-studied']),
  reasons,
  unservedMw: Type.Union([Type.Number(), Type.Null()], {
    description: 'In the whole grid; null if not studied',
  }),
  violations: Type.Array(violationSchema, { description: 'All, before any contingency' }),
  risks: Type.Array(riskSchema, {
    description: 'The worst contingencies that do more harm than without the outages',
  }),
  riskCount: count('All of those'),
});
export type PlanPeriod = Static<typeof periodSchema>;

export const planSchema = Type.Object({
  outages: Type.Array(
    Type.Object({
      kind,
      id: Type.String(),
      title: Type.String(),
      from: timeOrNull('Null if it is out already'),
      to: timeOrNull('Null if it stays out'),
      openEnd,
      cause,
      outNow: Type.Boolean({ description: 'In the state that the plan starts from' }),
      safeAlone: flagOrNull('Null if not studied alone'),
    }),
    { description: "By their starts. An element's outages that overlap are one" },
  ),
  periods: Type.Array(periodSchema, { description: 'Each stretch with the same outages, if any' }),
  conflicts: Type.Array(
    Type.Object({
      from: Type.String(),
      to: timeOrNull('Null if it has no end'),
      ...members,
      reasons,
    }),
    { description: 'Outages that are safe alone but not together, and when they overlap' },
  ),
  standing: Type.Object(
    { unservedMw: Type.Number(), violations: count(), risks: count() },
    { description: 'In the state that the plan starts from' },
  ),
  budget: Type.Object({ maxStates: count(), states: count('Studied'), cutShort: cutShortSchema }),
});
export type Plan = Static<typeof planSchema>;
