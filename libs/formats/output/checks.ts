// The files that commands write: checked before the long work, and never over their input.
import { access, constants, stat, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { outputFormat } from '../write-grid.js';
import { FileError } from '../../grid/errors.js';
import { write } from '../../../services/cli/output/terminal.js';

const PIECES_PER_WRITE = 4096;

function unwritable(path: string, error: unknown): unknown {
  const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  return cause ? new FileError({ file: path }, `cannot be written: ${cause}`) : error;
}

const statOf = (path: string) => stat(path).catch(() => undefined);

/** Refuses a path that cannot be written, or that is one of the command's other files. */
export async function checkOutput(
  path: string,
  others: (string | undefined)[] = [],
): Promise<void> {
  if (path === '-') return;
  const file = await statOf(path);
  if (file?.isDirectory()) throw new FileError({ file: path }, 'cannot be written: it is a folder');
  await checkPlace(path, others);
}

/** As `checkOutput`, for a grid: a folder takes its tables, and its format must be known. */
export async function checkGridOutput(
  path: string,
  others: (string | undefined)[] = [],
): Promise<void> {
  const isFolder = outputFormat(path) === 'csv' && !/\.csv(\.gz)?$/i.test(path);
  await (isFolder ? checkPlace(path, others) : checkOutput(path, others));
}

async function checkPlace(path: string, others: (string | undefined)[]): Promise<void> {
  const file = await statOf(path);
  // A device or a pipe may serve twice.
  const exclusive = file === undefined || file.isFile() || file.isDirectory();
  for (const other of exclusive ? others.filter((name) => name !== undefined) : []) {
    const found = await statOf(other);
    const linked = file && found?.ino === file.ino && found.dev === file.dev;
    if (!linked && resolve(other) !== resolve(path)) continue;
    const reason = 'this command also reads or writes it; choose another name';
    throw new FileError({ file: path }, `is an input or another output: ${reason}`);
  }
  await access(file ? path : dirname(path), constants.W_OK).catch((error: unknown) => {
    throw unwritable(path, error);
  });
}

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
