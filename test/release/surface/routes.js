// The routes and the events, from the OpenAPI description that the gateway validates with.
import { BOUNDS } from './compare.js';
import { below, entry, variantPaths } from './entries.js';

const alternatives = (schema) => schema.anyOf?.flatMap(alternatives) ?? [schema];

function kindsOf(schema) {
  if (schema.$ref) return [schema.$ref.split('/').at(-1)];
  const literals = 'const' in schema ? [schema.const] : schema.enum;
  return literals?.map((value) => JSON.stringify(value)) ?? [schema.type ?? 'unknown'].flat();
}

export function routeSurface({ paths, components }) {
  const surface = {};

  function describe(path, schema, way, required = true) {
    const members = alternatives(schema);
    const rest = { optional: !required || undefined };
    for (const rule of way === 'takes' ? [...Object.keys(BOUNDS), 'pattern', 'default'] : [])
      rest[rule] = [schema, ...members].find((member) => rule in member)?.[rule];
    surface[path] = entry(way, members.flatMap(kindsOf), rest);

    for (const { items } of members) if (items) describe(below(path, '[]'), items, way);
    const objects = members.filter(({ properties }) => properties);
    const signs = objects.map(({ properties, required = [] }) => ({
      type: properties.type?.const ?? properties.type?.enum?.join(),
      required,
    }));
    variantPaths(path, signs).forEach((variant, index) => {
      surface[variant] ??= entry(way, ['object'], { optional: true });
      for (const [name, field] of Object.entries(objects[index].properties))
        describe(below(variant, name), field, way, signs[index].required.includes(name));
    });
  }

  for (const [name, schema] of Object.entries(components.schemas)) describe(name, schema, 'takes');
  for (const [url, methods] of Object.entries(paths)) {
    for (const [method, { parameters = [], requestBody, responses }] of Object.entries(methods)) {
      const route = `${method.toUpperCase()} ${url}`;
      surface[route] = entry('takes', ['route']);
      for (const { in: place, name, schema, required } of parameters)
        describe(below(route, `${place} ${name}`), schema, 'takes', required);
      for (const [type, { schema }] of Object.entries(requestBody?.content ?? {}))
        describe(below(route, `body ${type}`), schema, 'takes', Boolean(schema.required));
      for (const [status, { content = {} }] of Object.entries(responses)) {
        // Every route refuses in the same shape.
        const path = status.endsWith('XX') ? 'a refusal' : below(route, status);
        describe(path, Object.values(content)[0]?.schema ?? {}, 'gives');
      }
    }
  }
  return surface;
}
