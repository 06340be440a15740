// A page's text between `<!--generated:NAME-->` and `<!--end-->` comes from the code.
import { readdirSync, readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { alertSchema, summarySchema } from '../../libs/alerts/schemas.js';
import { commandList, sharedFlagList } from './commands.js';
import { limitList } from './limits.js';
import { metricList, routeList, type OpenApi } from './routes.js';
import { attributeList, eventList, fieldList } from './schemas.js';

const FOLDER = 'docs/reference';
const SECTION = /<!--generated:(\S+)-->.*?<!--end-->/gs;

/** The text of each section. Routes and metrics are those of the monitor at `url`. */
async function sectionsOf(url: string): Promise<Map<string, string>> {
  const get = async (path: string) => (await fetch(url + path)).text();
  return new Map([
    ['commands', commandList()],
    ['shared-flags', sharedFlagList()],
    ['routes', routeList(JSON.parse(await get('/api/v1/openapi.json')) as OpenApi)],
    ['metrics', metricList(await get('/metrics'))],
    ['events', eventList()],
    ['attributes', attributeList()],
    ['alert', fieldList(alertSchema)],
    ['summary', fieldList(summarySchema)],
    ['limits', limitList()],
  ]);
}

/** Each page of the reference as it should be, by its path. */
export async function currentReference(url: string): Promise<Map<string, string>> {
  const unplaced = await sectionsOf(url);
  const pages = new Map<string, string>();
  for (const name of readdirSync(FOLDER)) {
    const path = `${FOLDER}/${name}`;
    const filled = readFileSync(path, 'utf8').replace(SECTION, (_, section: string) => {
      const text = unplaced.get(section);
      if (!text) throw new Error(`${path}: the section ${section} is unknown, empty or repeated`);
      unplaced.delete(section);
      return `<!--generated:${section}-->\n\n${text}\n\n<!--end-->`;
    });
    pages.set(path, await format(filled, { ...(await resolveConfig(path)), filepath: path }));
  }
  if (unplaced.size > 0) throw new Error(`no page holds ${[...unplaced.keys()].join(', ')}`);
  return pages;
}
