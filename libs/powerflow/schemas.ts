// The options and results of the power flow and the security analysis.
import { Type, type Static, type TSchema, type TUnsafe } from '@sinclair/typebox';
import { limits } from '../grid/limits.js';

const flag = (description: string) => Type.Optional(Type.Boolean({ description }));
const count = (description?: string) => Type.Integer({ minimum: 0, description });
const number = (description: string) => Type.Number({ description });
const orNull = <T extends TSchema>(schema: T, description?: string) =>
  Type.Union([schema, Type.Null()], { description });
const solved = (description?: string) => orNull(Type.Number(), description);
const ids = () => Type.Optional(Type.Array(Type.String()));
const givenIds = () => Type.Optional(Type.Array(Type.Union([Type.String(), Type.Number()])));
const closed = { additionalProperties: false };

const choice = <const T extends string[]>(values: T, description?: string): TUnsafe<T[number]> =>
  Type.Unsafe({ type: 'string', enum: values, description });

const controlOptions = {
  reactiveLimits: flag('Hold generators within their reactive limits'),
  distributedSlack: flag('Share the imbalance among the generators, by capacity'),
  remoteControl: flag("False holds a remote target's per-unit value at the generator's own bus"),
  slack: Type.Optional(
    Type.String({ description: "The generator that is its island's only reference" }),
  ),
};
const slackExcessMw = Type.Optional(
  number('By how much the slack exceeds its capacity, if it does'),
);
const localControl = flag(
  'No solution holds the remote targets, so each generator holds its own bus',
);
const remarks = Type.Optional(
  Type.Record(Type.String(), Type.Unknown(), {
    description: 'Whatever else the list says of it; returned as given',
  }),
);
const defaultVm = (which: string) =>
  Type.Optional(
    Type.Number({
      minimum: 0,
      maximum: 2,
      description: `The ${which} voltage, in p.u., of a bus that states none`,
    }),
  );

export const powerFlowOptionsSchema = Type.Object(
  {
    flatStart: flag('Ignore the voltages stored in the grid'),
    dc: flag('The linear, lossless approximation'),
    ...controlOptions,
  },
  closed,
);
export type PowerFlowOptions = Static<typeof powerFlowOptionsSchema>;

const statusSchema = choice(['converged', 'diverged', 'unenergised']);
export type FlowStatus = Static<typeof statusSchema>;

const reasonSchema = choice(
  ['no-convergence', 'shortfall', 'no-impedances'],
  'Why the status is diverged',
);
export type Unsolved = Static<typeof reasonSchema>;

const violationSchema = Type.Object({
  kind: choice(['overload', 'voltage']),
  line: Type.Optional(Type.String()),
  bus: Type.Optional(Type.String()),
  value: number('The loading, or the voltage in p.u.'),
  limit: number('The limit that it breaks'),
  base: Type.Optional(solved('Under a contingency: the value before it')),
});
export type Violation = Static<typeof violationSchema>;

export const powerFlowSchema = Type.Object({
  islands: Type.Array(
    Type.Object({
      id: Type.String({ description: 'The id of its first bus' }),
      status: statusSchema,
      reason: Type.Optional(reasonSchema),
      iterations: count('Of Newton-Raphson, over every start that was tried'),
      startupSteps: count('Linear and fast-decoupled steps after a flat start'),
      reference: orNull(Type.String(), 'Null if unenergised'),
      buses: count(),
      loadMw: number('The sum of its positive loads'),
      capacityMw: number('The largest output of its in-service generators'),
      shortfallMw: number('Net load beyond that capacity, if it is energised'),
      slackExcessMw,
      localControl,
      lossesMw: solved(),
    }),
  ),
  buses: Type.Array(
    Type.Object({
      id: Type.String(),
      vm: solved('Per unit'),
      vaDeg: solved("Relative to the island's reference"),
    }),
  ),
  lines: Type.Array(
    Type.Object({
      id: Type.String(),
      fromMw: solved('Into the line at its from bus'),
      fromMvar: solved(),
      toMw: solved('Into the line at its to bus'),
      toMvar: solved(),
      loading: solved('Of the more loaded end, as a share of its limit; null without one'),
      openEndVm: Type.Optional(number('If it is open at one end: the voltage there, in p.u.')),
    }),
  ),
  generators: Type.Array(
    Type.Object({
      id: Type.String(),
      mw: solved(),
      mvar: solved(),
      atLimit: flag('Held at a reactive limit'),
    }),
  ),
  violations: Type.Array(violationSchema, { description: 'The worst first' }),
  lossesMw: solved('Null if an energised island has no solution'),
  unservedMw: number('Positive load at buses that are out of service or unenergised'),
});
export type PowerFlow = Static<typeof powerFlowSchema>;

const contingencySchema = Type.Object(
  {
    name: Type.Optional(Type.String({ maxLength: limits.textChars })),
    lines: givenIds(),
    buses: givenIds(),
    generators: givenIds(),
    loads: givenIds(),
    switches: givenIds(),
    remarks,
  },
  closed,
);
export type Contingency = Static<typeof contingencySchema>;

export const securityOptionsSchema = Type.Object(
  {
    include: Type.Optional(
      Type.Array(choice(['lines', 'generators', 'buses', 'faults']), {
        description:
          'Lose each of these in turn. Without a list, the default is lines, or faults if the grid has switches',
      }),
    ),
    contingencies: Type.Optional(
      Type.Array(contingencySchema, {
        maxItems: limits.securityContingencies,
        description: 'Sets of elements that are lost together',
      }),
    ),
    ...controlOptions,
    rating: Type.Optional(
      choice(['permanent', 'short-term'], 'The limit after a contingency; permanent by default'),
    ),
    loadingLimit: Type.Optional(
      Type.Number({
        minimum: 0,
        description: 'The loading above which a line is overloaded; 1 by default',
      }),
    ),
    defaultMinVm: defaultVm('lowest'),
    defaultMaxVm: defaultVm('highest'),
  },
  closed,
);
export type SecurityOptions = Static<typeof securityOptionsSchema>;

const stateFields = {
  status: choice(['converged', 'diverged']),
  islands: count('In the whole grid'),
  unservedMw: number('In the whole grid'),
  shortfallMw: number('Net load beyond the capacity of energised islands'),
  slackExcessMw,
  maxLoading: solved('Null if diverged, or if no line has a rating'),
  minVm: solved('Null if diverged'),
};

const contingencyResultSchema = Type.Object({
  line: Type.Optional(Type.String()),
  generator: Type.Optional(Type.String()),
  bus: Type.Optional(Type.String()),
  name: Type.Optional(Type.String({ description: 'Of a listed contingency' })),
  lines: ids(),
  buses: ids(),
  generators: ids(),
  loads: ids(),
  switches: ids(),
  remarks,
  busbar: Type.Optional(Type.String({ description: 'Of a fault on a busbar section' })),
  breakers: Type.Optional(Type.Array(Type.String(), { description: 'Those that clear a fault' })),
  ...stateFields,
  lostMw: number('Load that is served before it and not after'),
  violations: Type.Array(violationSchema, { description: 'New or worsened, the worst first' }),
});
export type ContingencyResult = Static<typeof contingencyResultSchema>;

export const securitySchema = Type.Object({
  base: Type.Object({ ...stateFields, localControl, violations: Type.Array(violationSchema) }),
  contingencies: Type.Array(contingencyResultSchema),
});
export type Security = Static<typeof securitySchema>;
