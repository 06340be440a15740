import { Type, type TObject, type TProperties, type TSchema } from '@sinclair/typebox';
import { attributeRules, elementKinds, type ElementKind } from '../grid/attributes.js';
import { eventType, type Action } from '../grid/change.js';
import { limits } from '../grid/limits.js';
import { oneOf } from '../grid/schema-parts.js';
import { RULES_VERSION } from './rules.js';
import { qualities, valueSchema } from './telemetry/schemas.js';

const elementId = (description: string) =>
  Type.Union(
    [
      Type.String({ minLength: 1, maxLength: limits.idChars }),
      // Beyond this range two different numbers can parse as the same one.
      Type.Number({ minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER }),
    ],
    { description },
  );

export const TIME_FORM = 'an ISO 8601 date and time with a zone, such as 2026-03-01T10:15:02Z';
export const TIME_PATTERN =
  /^(\d{4})-(\d\d)-(\d\d)[Tt ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:[Zz]|[+-]\d\d:?\d\d)$/;

const envelope = {
  id: Type.Optional(
    elementId('An event whose id was seen recently, on the same type and element, is a duplicate'),
  ),
  time: Type.Optional(
    Type.String({ pattern: TIME_PATTERN.source, description: 'ISO 8601, with a zone' }),
  ),
  cause: Type.Optional(Type.String({ maxLength: limits.textChars })),
};

/** The fields of an add that name the buses which the element hangs on. */
export const busFields: Record<ElementKind, string[]> = {
  bus: [],
  line: ['from', 'to'],
  generator: ['bus'],
  load: ['bus'],
  switch: ['from', 'to'],
};

const size = Type.Number({ minimum: 0 });
const temporaryLimit = Type.Object(
  {
    end: Type.Optional(Type.Union([Type.Literal('from'), Type.Literal('to')])),
    mva: Type.Optional(size),
    amperes: Type.Optional(size),
    seconds: size,
  },
  { additionalProperties: false },
);

function attributeSchemas(kind: ElementKind, version: number): TProperties {
  const properties: TProperties = {};
  for (const [name, rule] of Object.entries(attributeRules[kind])) {
    const { description, since = 1 } = rule;
    if (since > version) continue;
    let schema: TSchema;
    if (rule.type === 'number') {
      schema = Type.Number({ description, minimum: rule.minimum, maximum: rule.maximum });
    } else if (rule.type === 'boolean') {
      schema = Type.Boolean({ description });
    } else if (rule.type === 'limits') {
      schema = Type.Array(temporaryLimit, { description, maxItems: limits.temporaryLimits });
    } else if (rule.values) {
      const choices = rule.values.map((value) => Type.Literal(value));
      schema = Type.Union(choices, { description });
    } else {
      schema = Type.String({ description, maxLength: limits.textChars });
    }
    properties[name] = Type.Optional(schema);
  }
  return properties;
}

function elementEventSchema(kind: ElementKind, action: Action, version: number): TObject {
  const type = eventType(kind, action);
  const properties: TProperties = { type: Type.Literal(type), [kind]: elementId(`The ${kind}`) };
  if (action === 'add') {
    for (const field of busFields[kind]) properties[field] = elementId('A bus');
    properties.inService = Type.Optional(Type.Boolean({ description: 'False if normally open' }));
  }
  if (action === 'add' || action === 'update')
    Object.assign(properties, attributeSchemas(kind, version));
  if (type === 'line.outage' && version >= 2)
    properties.openEnd = attributeSchemas(kind, version).openEnd;
  return Type.Object({ ...properties, ...envelope }, { title: type });
}

const actions: Action[] = ['outage', 'restore', 'add', 'update', 'remove'];

export interface EventForm {
  kind: ElementKind;
  action: Action;
  schema: TObject;
}

/** The events about one element that a version of the rules knows. */
export function elementEventsOf(version: number): EventForm[] {
  return elementKinds
    .filter((kind) => version >= 2 || (kind !== 'load' && kind !== 'switch'))
    .flatMap((kind) =>
      actions.map((action) => ({
        kind,
        action,
        schema: elementEventSchema(kind, action, version),
      })),
    );
}

/** The same events for a line that is named by its two buses, and among several by its circuit. */
export function byLineEnds(events: EventForm[]): EventForm[] {
  return events
    .filter(({ kind, action }) => kind === 'line' && action !== 'add')
    .map(({ schema, ...element }) => {
      const ends = { from: elementId('A bus'), to: elementId('The other bus') };
      const circuit = Type.Optional(elementId('Needed where several lines join the two'));
      const { properties } = Type.Omit(schema, ['line']);
      return {
        ...element,
        schema: Type.Object({ ...properties, ...ends, circuit }, { title: schema.title }),
      };
    });
}

export const elementEvents = elementEventsOf(RULES_VERSION);
const lineByEndsEvents = byLineEnds(elementEvents);

const elementEventUnion = Type.Union(
  [...elementEvents, ...lineByEndsEvents].map(({ schema }) => schema),
);

/** `member` is open, so that a fault inside a batch can be worded for that member alone. */
export function batchSchema(member: TSchema): TObject {
  const events = Type.Array(member, { minItems: 1, maxItems: limits.batchEvents });
  return Type.Object({ type: Type.Literal('batch'), events, ...envelope }, { title: 'batch' });
}

const point = elementId('A point of the point map');

const readingSchema = Type.Object({
  point,
  value: Type.Union([Type.Number(), Type.String(), Type.Boolean()]),
  quality: Type.Optional(oneOf([...qualities])),
  time: envelope.time,
});

/** `reading` is open, so that a bad value spares the rest of its scan. */
export function scanSchema(reading: TSchema): TObject {
  const properties = { type: Type.Literal('telemetry'), values: Type.Array(reading), ...envelope };
  return Type.Object(properties, { title: 'telemetry' });
}

const order = {
  point,
  by: Type.Optional(Type.String({ maxLength: limits.textChars })),
  ...envelope,
};

export const orderSchemas: TObject[] = [
  Type.Object(
    { type: Type.Literal('point.override'), value: valueSchema, ...order },
    { title: 'point.override' },
  ),
  Type.Object({ type: Type.Literal('point.release'), ...order }, { title: 'point.release' }),
];

export const eventSchema = Type.Union([
  ...elementEventUnion.anyOf,
  batchSchema(elementEventUnion),
  scanSchema(readingSchema),
  ...orderSchemas,
]);
