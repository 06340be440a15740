import { Type, type Static } from '@sinclair/typebox';
import { count } from '../../grid/schema-parts.js';

const remarks = (description: string) =>
  Type.Array(
    Type.Object({
      what: Type.String(),
      count: count(),
      effect: Type.Optional(Type.String({ description: 'On the results' })),
    }),
    { description },
  );

const findingSchema = Type.Object({
  code: Type.String({ description: 'For programs, such as no-rating' }),
  what: Type.String(),
  count: count(),
  effect: Type.String(),
  examples: Type.Array(Type.Object({ id: Type.String(), name: Type.Optional(Type.String()) }), {
    description: 'The first few',
  }),
});
export type Finding = Static<typeof findingSchema>;

export const readingSchema = Type.Object({
  format: Type.Optional(Type.String({ description: 'Absent if the grid came from no known file' })),
  counts: Type.Optional(
    Type.Record(Type.String(), Type.Union([Type.Number(), Type.Null()]), {
      description: "Of the file's own objects; null where its format has none",
    }),
  ),
  leftOut: remarks('What the file holds and the model does not'),
  simplified: remarks('What the model holds only roughly'),
  notes: Type.Array(Type.String(), { description: "The reader's other warnings" }),
});

export const checkSchema = Type.Object({
  name: Type.Optional(Type.String()),
  ...readingSchema.properties,
  model: Type.Object(
    {
      buses: count('Electrical buses'),
      lines: count('With transformers'),
      generators: count(),
      loads: count('Loads that have ids'),
      switches: count(),
      dcLinks: count(),
      islands: count(),
      loadMw: Type.Number(),
      capacityMw: Type.Number({ description: 'Of the generators that are in service' }),
    },
    { description: 'The grid as it normally is' },
  ),
  problems: Type.Array(findingSchema, { description: 'What looks wrong' }),
  unmonitored: Type.Array(findingSchema, { description: 'What cannot be monitored' }),
});
export type GridCheck = Static<typeof checkSchema>;
