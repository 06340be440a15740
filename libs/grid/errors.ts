import { nestsTooDeep } from './json.js';

/** A fault in what the user supplied. The command line prints its message and exits with 2. */
export class InputError extends Error {
  override name = 'InputError';
}

export interface Place {
  file: string;
  line?: number;
  column?: number;
}

/** A fault at a place in a file, worded `file:line:column: cause`. */
export class FileError extends InputError {
  override name = 'FileError';

  constructor(
    readonly place: Place,
    readonly reason: string,
  ) {
    const where = [place.file, place.line, place.column].filter((part) => part !== undefined);
    super(`${where.join(':')}: ${reason}`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Shows a user's value inside a message: quoted, escaped and short. */
export function quote(value: unknown): string {
  if (nestsTooDeep(value)) return 'a deeply nested value';
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? String(value));
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}
