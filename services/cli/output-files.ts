// The files that the scenario commands write besides grids: curves, events and reports.
import { access, constants, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { FileError } from '../../libs/model/errors.js';
import { write } from './terminal.js';

const PIECES_PER_WRITE = 4096;

function unwritable(path: string, error: unknown): unknown {
  const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  return cause ? new FileError({ file: path }, `cannot be written: ${cause}`) : error;
}

/** Refuses, before any long work, a path that cannot be written or that is one of the inputs. */
export async function checkOutput(
  path: string,
  inputs: (string | undefined)[] = [],
): Promise<void> {
  if (path === '-') return;
  const [file, ...others] = await Promise.all(
    [path, ...inputs].map((name) => stat(name ?? '').catch(() => undefined)),
  );
  if (file?.isDirectory()) throw new FileError({ file: path }, 'cannot be written: it is a folder');
  if (file?.isFile() && others.some((other) => other?.ino === file.ino && other.dev === file.dev)) {
    throw new FileError({ file: path }, 'is an input, and would be overwritten');
  }
  await access(file ? path : dirname(path), constants.W_OK).catch((error: unknown) => {
    throw unwritable(path, error);
  });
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

/** As `checkOutput`; and a reader would take an event file for what its extension says. */
export async function checkEventOutput(
  path: string,
  inputs: (string | undefined)[],
): Promise<void> {
  if (/\.(csv|tsv|xlsx|gz|zip)$/i.test(path)) {
    throw new FileError({ file: path }, 'events are written as .jsonl or .json');
  }
  await checkOutput(path, inputs);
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
