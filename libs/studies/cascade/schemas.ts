// The options and results of a cascade, and of a ranking of cascades.
import { Type, type Static } from '@sinclair/typebox';
import { limits } from '../../grid/limits.js';
import { count, oneOf } from '../../grid/schema-parts.js';
import { securityOptionsSchema, securitySchema } from '../../powerflow/schemas.js';

const closed = { additionalProperties: false };
const number = (description: string) => Type.Number({ description });
const ids = (description: string) => Type.Array(Type.String(), { description });
const lost = (description: string) =>
  Type.Optional(Type.Array(Type.Union([Type.String(), Type.Number()]), { description }));

export const maxSecondsSchema = Type.Optional(
  Type.Number({ minimum: 0, description: 'The time after which nothing more is begun' }),
);
export const cutShortSchema = Type.Union([oneOf(['count', 'time']), Type.Null()], {
  description: 'Which budget ran out, if one did',
});
/** What names a contingency in the results of `security`. */
const contingencyLabelSchema = Type.Pick(securitySchema.properties.contingencies.items, [
  'line',
  'generator',
  'bus',
  'busbar',
  'breakers',
  'name',
  'lines',
  'buses',
  'generators',
  'loads',
  'switches',
  'remarks',
]);
export type ContingencyLabel = Static<typeof contingencyLabelSchema>;

const modelOptions = {
  ...Type.Omit(securityOptionsSchema, ['include', 'contingencies']).properties,
  trip: Type.Optional(
    oneOf(['all', 'worst'], 'Which overloaded lines trip in a stage; all by default'),
  ),
  spareOverloaded: Type.Optional(
    Type.Boolean({
      description: 'A line that is overloaded at the start trips only once its loading grows',
    }),
  ),
  maxStages: Type.Optional(
    count(`Stages after the initial loss; ${limits.cascadeStages} by default`),
  ),
};

export const cascadeOptionsSchema = Type.Object(
  {
    lines: lost('Lost at the start'),
    generators: lost('Lost at the start'),
    buses: lost('Lost at the start'),
    loads: lost('Lost at the start'),
    switches: lost('Opened at the start'),
    ...modelOptions,
  },
  closed,
);
export type CascadeOptions = Static<typeof cascadeOptionsSchema>;
export type CascadeSettings = Pick<CascadeOptions, keyof typeof modelOptions>;

const stageSchema = Type.Object({
  tripped: ids('The lines that go out. In the first stage, those of the initial loss'),
  breakers: Type.Optional(ids('Those that open, in a grid with switches')),
  islands: count('In the whole grid afterwards'),
  unservedMw: number('In the whole grid afterwards: cut off, shed, or without a solution'),
  shedMw: number('The part of it that has been shed for want of generation'),
  unsolvedMw: number('The part of it in islands without a solution, which are taken as lost'),
  unsolved: Type.Array(
    Type.Object({
      id: Type.String({ description: 'A bus of it' }),
      buses: count(),
      loadMw: Type.Number(),
    }),
    { description: 'The islands found in this stage to have no solution' },
  ),
  maxLoading: Type.Union([Type.Number(), Type.Null()], {
    description: 'Afterwards, in the solved islands; null if none has a rated line',
  }),
});
export type CascadeStage = Static<typeof stageSchema>;

const courseFields = {
  status: oneOf(
    ['settled', 'no-solution', 'cut-short'],
    'no-solution: an island had none. cut-short: lines were still tripping, so more may be lost',
  ),
  stages: Type.Array(stageSchema),
  unservedMw: number('In the whole grid at the end'),
  lostMw: number('The part of it that was served at the start'),
};
const modelFields = {
  overloadedAtStart: ids('Lines that are beyond their limits before the loss'),
  assumptions: Type.Array(Type.String()),
};

export const cascadeSchema = Type.Object({
  ...courseFields,
  violations: Type.Array(securitySchema.properties.base.properties.violations.items, {
    description: 'At the end, in the solved islands, the worst first',
  }),
  ...modelFields,
  budget: Type.Object({ maxStages: count(), cutShort: cutShortSchema }),
});
export type Cascade = Static<typeof cascadeSchema>;

export const cascadeRankingOptionsSchema = Type.Object(
  {
    ...Type.Pick(securityOptionsSchema, ['include', 'contingencies']).properties,
    ...modelOptions,
    top: Type.Optional(Type.Integer({ minimum: 1, description: 'Risks to list; 20 by default' })),
    maxCascades: Type.Optional(count(`Cascades to follow; ${limits.rankedCascades} by default`)),
    maxSeconds: maxSecondsSchema,
  },
  closed,
);
export type CascadeRankingOptions = Static<typeof cascadeRankingOptionsSchema>;

const riskSchema = Type.Object({
  ...contingencyLabelSchema.properties,
  title: Type.String({ description: 'The initial loss, in words' }),
  ...courseFields,
});
export type CascadeRisk = Static<typeof riskSchema>;

export const cascadeRankingSchema = Type.Object({
  risks: Type.Array(riskSchema, { description: 'The costliest first' }),
  riskCount: count('Of those followed, all that trip a line, lose load or do not settle'),
  contingencies: count(),
  followed: count(),
  unfollowed: count('Contingencies that may cascade, and that the budget left out'),
  ...modelFields,
  budget: Type.Object({ maxStages: count(), maxCascades: count(), cutShort: cutShortSchema }),
});
export type CascadeRanking = Static<typeof cascadeRankingSchema>;
