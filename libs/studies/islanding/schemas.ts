// The options and results of the queries. Import the types with `import type`: TypeBox loads slowly.
import { Type, type Static, type TUnsafe } from '@sinclair/typebox';
import { limits } from '../../grid/limits.js';
import { count } from '../../grid/schema-parts.js';
import { CAPACITIES, ELEMENTS, RANKINGS, WEIGHTS } from './options.js';
import { alertSchema } from '../../alerts/schemas.js';

const closed = { additionalProperties: false };
const ids = (description?: string) => Type.Array(Type.String(), { description });
const givenId = (description?: string) =>
  Type.Union([Type.String(), Type.Number()], { description });
const givenIds = (description?: string) => Type.Array(givenId(), { description });

function choiceOf<T extends string>(values: readonly T[], description: string): TUnsafe<T> {
  return Type.Unsafe({ type: 'string', enum: values, default: values[0], description });
}

const cutOff = ids(`The first ${limits.namedCutOffBuses} of the buses that are cut off`);

const remarks = Type.Optional(
  Type.Record(Type.String(), Type.Unknown(), {
    description: 'Whatever else the list says of it; returned as given',
  }),
);

const loss = {
  lines: ids('The lines that go out'),
  buses: ids('The buses that go out'),
  lossPairs: count('The drop in connectivity'),
  lossMw: Type.Number({ description: 'The rise in unserved load' }),
  busesCutOff: count('In-service buses that are parted from the main piece of their island'),
  cutOff,
};

export const contingenciesOptionsSchema = Type.Object(
  {
    depth: Type.Optional(
      Type.Integer({ minimum: 1, maximum: 3, default: 2, description: 'The most lines in a set' }),
    ),
    top: Type.Optional(
      Type.Integer({ minimum: 1, maximum: limits.rankedContingencies, default: 10 }),
    ),
    rankBy: Type.Optional(choiceOf(RANKINGS, 'The other measure breaks ties')),
    elements: Type.Optional(choiceOf(ELEMENTS, 'Which contingencies are ranked')),
  },
  closed,
);
export type ContingenciesOptions = Static<typeof contingenciesOptionsSchema>;

export const contingenciesResultSchema = Type.Object({
  counts: Type.Object(
    { 1: count(), 2: Type.Optional(count()), 3: Type.Optional(count()) },
    { description: 'Minimal sets of lines that split an island, by size' },
  ),
  splittingBuses: count('Buses whose loss splits an island'),
  worst: Type.Array(Type.Object(loss)),
});
export type ContingenciesResult = Static<typeof contingenciesResultSchema>;

export const evaluateOptionsSchema = Type.Object(
  {
    contingencies: Type.Array(
      Type.Object(
        {
          name: Type.Optional(Type.String({ maxLength: limits.textChars })),
          lines: Type.Optional(givenIds()),
          buses: Type.Optional(givenIds()),
          generators: Type.Optional(givenIds()),
          loads: Type.Optional(givenIds()),
          switches: Type.Optional(givenIds('They open')),
          remarks,
        },
        closed,
      ),
      { maxItems: limits.listedContingencies },
    ),
  },
  closed,
);
export type EvaluateOptions = Static<typeof evaluateOptionsSchema>;

export const evaluateResultSchema = Type.Object({
  contingencies: Type.Array(
    Type.Object({
      name: Type.Optional(Type.String()),
      ...loss,
      generators: ids('The generators that go out'),
      loads: Type.Optional(ids('The loads that go out')),
      switches: Type.Optional(ids('The switches that open')),
      remarks,
      islands: count('How many islands the grid would have'),
    }),
    { description: 'In the order given' },
  ),
});
export type EvaluateResult = Static<typeof evaluateResultSchema>;

export const minCutOptionsSchema = Type.Object(
  {
    from: Type.Optional(givenIds('Source buses; all generation if absent')),
    to: givenIds('Sink buses'),
    capacity: Type.Optional(choiceOf(CAPACITIES, 'A line without a rating has no limit')),
  },
  closed,
);
export type MinCutOptions = Static<typeof minCutOptionsSchema>;

export const minCutResultSchema = Type.Object({
  value: Type.Number({ description: 'The capacity of the cut, which is the maximum flow' }),
  lines: ids('The minimum cut that is nearest to the sinks'),
  busesCutOff: count("Buses on the sinks' side, the sinks included"),
  cutOff,
  loadMw: Type.Number({ description: 'Positive load at those buses' }),
});
export type MinCutResult = Static<typeof minCutResultSchema>;

export const pathOptionsSchema = Type.Object(
  {
    from: givenId(),
    to: Type.Optional(givenId('The nearest bus with generation if absent')),
    weight: Type.Optional(choiceOf(WEIGHTS, 'What makes a path short')),
  },
  closed,
);
export type PathOptions = Static<typeof pathOptionsSchema>;

export const pathResultSchema = Type.Object({
  found: Type.Boolean(),
  distance: Type.Union([Type.Number(), Type.Null()], { description: 'Null if there is no path' }),
  buses: ids('From the start to the end'),
  lines: ids('The line between each bus and the next'),
  distances: Type.Array(Type.Number(), { description: 'From the start to each of `buses`' }),
  generators: Type.Optional(ids('On a supply path: the generators at its end')),
});
export type PathResult = Static<typeof pathResultSchema>;

export const neighbourhoodOptionsSchema = Type.Object(
  { bus: givenId(), hops: Type.Optional(Type.Integer({ minimum: 0, default: 1 })) },
  closed,
);
export type NeighbourhoodOptions = Static<typeof neighbourhoodOptionsSchema>;

export const neighbourhoodResultSchema = Type.Object({
  buses: Type.Array(Type.Object({ id: Type.String(), hops: count() }), {
    description: 'Nearest first, beginning with the bus itself',
  }),
  lines: ids('The conducting lines between those buses'),
});
export type NeighbourhoodResult = Static<typeof neighbourhoodResultSchema>;

export const exposuresOptionsSchema = Type.Object(
  {
    offset: Type.Optional(
      Type.Integer({ minimum: 0, description: "With the first page's `seq`, so that pages fit" }),
    ),
    limit: Type.Optional(
      Type.Integer({ minimum: 1, maximum: limits.exposuresPerPage, default: 100 }),
    ),
  },
  closed,
);
export type ExposuresOptions = Static<typeof exposuresOptionsSchema>;

export const exposuresResultSchema = Type.Object({
  total: count('How many exposures stand'),
  complete: Type.Boolean({ description: 'False if a very long series of lines was only sampled' }),
  exposures: Type.Array(
    Type.Required(
      Type.Pick(alertSchema, [
        'message',
        'severity',
        'causes',
        'contingencyCount',
        'contingencies',
      ]),
    ),
    { description: 'Worst first, with the fields of their alerts' },
  ),
});
export type ExposuresResult = Static<typeof exposuresResultSchema>;
