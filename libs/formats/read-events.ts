import { FileError, InputError } from '../model/errors.js';
import type { Grid } from '../model/grid.js';
import { limits } from '../model/limits.js';
import { splitEvents, splitLines, type EventText } from './event-text.js';
import type { ReadOptions } from './read-options.js';
import { inputName, readText } from './text.js';

/** The events in a file, or on standard input for `-`, not yet checked. */
export async function readEvents(
  path: string,
  given: ReadOptions | ReadOptions['warn'] = {},
  grid?: Grid,
): Promise<Iterable<EventText>> {
  void grid;
  const { warn } = typeof given === 'function' ? { warn: given } : given;
  const text = await readText(path, limits.eventFileBytes, warn);
  try {
    return /\.(jsonl|ndjson)$/i.test(path) ? splitLines(text) : splitEvents(text);
  } catch (error) {
    throw error instanceof InputError
      ? new FileError({ file: inputName(path) }, error.message)
      : error;
  }
}
