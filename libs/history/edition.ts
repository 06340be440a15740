// A new edition of the grid, as the body of a request brings it.
import { randomUUID } from 'node:crypto';
import { toNativeJson } from '../formats/json/read.js';
import { InputError, messageOf } from '../grid/errors.js';
import { fingerprint } from '../grid/fingerprint.js';
import type { Grid } from '../grid/grid.js';
import { fromSerializedGraph } from '../grid/serialized-graph.js';
import { loadMessages } from '../stages/load.js';
import type { Control } from '../stages/messages.js';

const EDITION_LINE = '{"type":"grid.load",';

export function readEdition(body: Uint8Array): Grid {
  let graph: unknown;
  try {
    graph = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body));
  } catch (error) {
    throw new InputError(`the body is not a grid in native JSON: ${messageOf(error)}`);
  }
  return fromSerializedGraph(graph);
}

function revisionOf(grid: Grid): Control[] {
  const edition = { name: grid.attributes.name ?? 'unnamed', fingerprint: fingerprint(grid) };
  return Array.from(loadMessages(grid, edition, randomUUID()), (control) =>
    control.type === 'load-begin' ? { ...control, revision: true } : control,
  );
}

export function editionMessages(body: Uint8Array): string[] {
  return revisionOf(readEdition(body)).map((control) => JSON.stringify(control));
}

/** In an export, a `load` is one line, with the grid that it left. */
export function editionLine(grid: Grid): string {
  return `${EDITION_LINE}"grid":${toNativeJson(grid).replace(/\n\s*/g, '')}}`;
}

/** The messages that load the edition of such a line; undefined for any other line. */
export function revisionIn(line: string): Control[] | undefined {
  if (!line.startsWith(EDITION_LINE)) return undefined;
  try {
    return revisionOf(fromSerializedGraph((JSON.parse(line) as { grid: unknown }).grid));
  } catch (error) {
    throw new InputError(`the edition of a grid.load line cannot be read: ${messageOf(error)}`);
  }
}
