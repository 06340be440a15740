// A new edition of the grid, as the body of a request brings it.
import { randomUUID } from 'node:crypto';
import { InputError, messageOf } from '../grid/errors.js';
import { fingerprint } from '../grid/fingerprint.js';
import type { Grid } from '../grid/grid.js';
import { fromSerializedGraph } from '../grid/serialized-graph.js';
import { loadMessages } from '../stages/load.js';

export function readEdition(body: Uint8Array): Grid {
  let graph: unknown;
  try {
    graph = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body));
  } catch (error) {
    throw new InputError(`the body is not a grid in native JSON: ${messageOf(error)}`);
  }
  return fromSerializedGraph(graph);
}

export function editionMessages(body: Uint8Array): string[] {
  const grid = readEdition(body);
  const edition = { name: grid.attributes.name ?? 'unnamed', fingerprint: fingerprint(grid) };
  return Array.from(loadMessages(grid, edition, randomUUID()), (control) =>
    JSON.stringify(control.type === 'load-begin' ? { ...control, revision: true } : control),
  );
}
