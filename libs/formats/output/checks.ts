// Files are checked before the long work that fills them, and never written over its input.
import { access, constants, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { outputFormat } from '../write-grid.js';
import { FileError } from '../../grid/errors.js';

/** Puts a system error into words that name the file. */
export function unwritable(path: string, error: unknown): unknown {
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
