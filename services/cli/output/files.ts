import { writeFile } from 'node:fs/promises';
import { unwritable } from '../../../libs/formats/output/checks.js';
import { write } from './terminal.js';

const PIECES_PER_WRITE = 4096;

/** On standard error if the grid has taken standard output. */
export async function writeReport(text: string, out: string): Promise<void> {
  if (out === '-') process.stderr.write(text);
  else await write(text);
}

/** `-` is standard output. */
export async function writePieces(path: string, pieces: Iterable<string>): Promise<void> {
  if (path === '-') {
    for (const text of gathered(pieces)) await write(text);
    return;
  }
  await writeFile(path, gathered(pieces)).catch((error: unknown) => {
    throw unwritable(path, error);
  });
}

/** JSON Lines, or an array if the name ends in `.json`. */
export function writeEvents(path: string, events: Iterable<object>): Promise<void> {
  return writePieces(path, eventText(events, /\.json$/i.test(path)));
}

function* eventText(events: Iterable<object>, asArray: boolean): Generator<string> {
  if (asArray) yield '[';
  let separator = '\n';
  for (const event of events) {
    yield asArray ? separator + JSON.stringify(event) : `${JSON.stringify(event)}\n`;
    separator = ',\n';
  }
  if (asArray) yield '\n]\n';
}

function* gathered(pieces: Iterable<string>): Generator<string> {
  const batch: string[] = [];
  for (const piece of pieces) {
    if (batch.push(piece) === PIECES_PER_WRITE) yield batch.splice(0).join('');
  }
  yield batch.join('');
}
