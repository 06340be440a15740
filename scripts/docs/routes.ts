import { code, codes, entry, groupBy } from './markdown.js';

interface Operation {
  summary?: string;
  parameters?: { name: string; in: string }[];
  requestBody?: { content: Record<string, { schema?: { properties?: object } }> };
}

export interface OpenApi {
  paths: Record<string, Record<string, Operation>>;
}

function inputsOf({ parameters = [], requestBody }: Operation): string[] {
  const bodies = Object.values(requestBody?.content ?? {});
  return [
    ...parameters.filter((parameter) => parameter.in === 'query').map(({ name }) => name),
    ...bodies.flatMap(({ schema }) => Object.keys(schema?.properties ?? {})),
  ];
}

/** Each route with its query parameters and the fields of its body. */
export function routeList({ paths }: OpenApi): string {
  return Object.entries(paths)
    .flatMap(([path, operations]) =>
      groupBy(Object.entries(operations), ([, { summary }]) => summary ?? '').map((same) => {
        const methods = same.map(([method]) => method.toUpperCase()).join('|');
        const inputs = [...new Set(same.flatMap(([, operation]) => inputsOf(operation)))];
        const route = code(`${methods} ${path.replaceAll(/\{(\w+)\}/g, ':$1')}`);
        return entry(inputs.length > 0 ? `${route} (${codes(inputs)})` : route, same[0][1].summary);
      }),
    )
    .join('\n');
}

/** From the text that Prometheus scrapes. */
export function metricList(scraped: string): string {
  return [...scraped.matchAll(/^# HELP gridwarden_(\w+) (.*)/gm)]
    .map(([, name, help]) => entry(code(name), help))
    .sort()
    .join('\n');
}
