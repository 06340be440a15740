import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { commandSurface } from './commands.js';
import { entry } from './entries.js';
import { librarySurface } from './library.js';
import { routeSurface } from './routes.js';

const FILE = new URL('../fixtures/surface.json', import.meta.url);

export const readSnapshot = () => JSON.parse(readFileSync(FILE, 'utf8'));

/** One entry to a line, so that a diff reads as a list of changes. */
export function writeSnapshot(surface) {
  const lines = Object.keys(surface)
    .sort()
    .map((path) => `${JSON.stringify(path)}: ${JSON.stringify(surface[path])}`);
  writeFileSync(FILE, `{\n${lines.join(',\n')}\n}\n`);
}

async function openApiOf({ Client, serve }) {
  const data = mkdtempSync(join(tmpdir(), 'gridwarden-surface-'));
  const monitor = await serve({ data, port: 0 });
  try {
    return await new Client(monitor.url).get('openapi.json');
  } finally {
    await monitor.stop();
    rmSync(data, { recursive: true });
  }
}

/** The surface of the build in a `dist` folder. */
export async function surfaceOf(dist) {
  const load = (path) => import(pathToFileURL(join(dist, path)).href);
  const library = await load('index.js');
  const values = Object.entries(library).map(([name, value]) => [
    `value ${name}`,
    entry('gives', [typeof value]),
  ]);
  const surface = {
    ...Object.fromEntries(values),
    ...librarySurface(join(dist, 'index.d.ts')),
    ...commandSurface((await load('services/cli/program.js')).buildProgram()),
    ...routeSurface(await openApiOf(library)),
  };
  return JSON.parse(JSON.stringify(surface));
}
