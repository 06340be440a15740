import type { TObject, TSchema } from '@sinclair/typebox';
import { elementEvents, eventSchema } from '../../libs/events/schemas.js';
import { attributeRules, elementKinds } from '../../libs/grid/attributes.js';
import { code, codes, entry, groupBy } from './markdown.js';

/** The fields that every event may have. */
const ENVELOPE = ['type', 'id', 'time', 'cause'];

function shapeOf(schema: TSchema): string | undefined {
  if (schema.enum) return codes(schema.enum as string[]);
  const { properties } = (schema.items ?? schema) as Partial<TObject>;
  return properties && code(`{${Object.keys(properties).join(', ')}}`);
}

/** Each field with its meaning and its shape. Those whose names say all share the first entry. */
export function fieldList({ properties }: TObject): string {
  const fields = Object.entries(properties).map(([name, schema]) => ({
    name,
    remarks: [schema.description, shapeOf(schema)],
  }));
  return groupBy(fields, ({ remarks }) => remarks.join())
    .map((same) => entry(codes(same.map(({ name }) => name)), ...same[0].remarks))
    .join('\n');
}

export function eventList(): string {
  // A line may be named in two ways, each with a schema of the same title. The first is by its id.
  const schemas = groupBy(eventSchema.anyOf, ({ title }) => title!);
  const events = schemas.map(([schema]) => {
    const form = elementEvents.find((event) => event.schema.title === schema.title);
    const setsAttributes = form?.action === 'add' || form?.action === 'update';
    const attributes = setsAttributes ? Object.keys(attributeRules[form.kind]) : [];
    const own = Object.keys(schema.properties).filter(
      (name) => !ENVELOPE.includes(name) && !attributes.includes(name),
    );
    return { type: schema.title!, fields: codes(own) + (setsAttributes ? ', attributes' : '') };
  });
  return groupBy(events, ({ fields }) => fields)
    .map((same) => entry(codes(same.map(({ type }) => type)), same[0].fields))
    .join('\n');
}

export function attributeList(): string {
  return elementKinds
    .map((kind) => {
      const rules = Object.entries(attributeRules[kind]);
      const entries = groupBy(rules, ([, { description }]) => description).map((same) => {
        const [[, rule]] = same;
        const values = rule.type === 'string' && rule.values && codes(rule.values);
        return entry(codes(same.map(([name]) => name)), rule.description, values);
      });
      return [`Of a ${kind}:\n`, ...entries].join('\n');
    })
    .join('\n\n');
}
