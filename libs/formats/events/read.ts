import { FileError, InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { inputName, isZip, nameParts, readBytes } from '../input/bytes.js';
import { jsonEvents, withoutComments } from './json.js';
import type { EventText } from './text.js';
import type { ReadOptions } from '../read-options.js';
import { oneWorksheet } from '../tables/one-worksheet.js';
import type { Sheet } from '../tables/sheet.js';
import { decodeText } from '../input/text.js';

/**
 * The events in a file, or on standard input for `-`, as JSON that is not yet checked. With the
 * grid, a table may name an element without saying what kind it is.
 */
export async function readEvents(
  path: string,
  options: ReadOptions = {},
  grid?: Grid,
): Promise<Iterable<EventText>> {
  const bytes = await readBytes(path, limits.eventFileBytes);
  return eventsOfBytes(inputName(path), bytes, options, grid);
}

/** The same for a log that is already in memory. */
export async function eventsOfBytes(
  file: string,
  bytes: Buffer,
  options: ReadOptions = {},
  grid?: Grid,
): Promise<Iterable<EventText>> {
  const log = await openLog(file, bytes, options);
  return 'layouts' in log ? (await import('./table.js')).tableEvents(log, options, grid) : log;
}

async function openLog(
  file: string,
  bytes: Buffer,
  options: ReadOptions,
): Promise<Sheet | Iterable<EventText>> {
  const { stem, extension } = nameParts(file);
  if (isZip(bytes)) return oneWorksheet(file, bytes, /event|outage/i, options);
  const text = decodeText(bytes, file, options.warn, options.encoding);
  const json = withoutComments(text);
  const lineByLine = extension === '.jsonl' || extension === '.ndjson';
  const looksLikeJson = /^\s*([[{]|$)/.test(json) || /^\{"/m.test(json.slice(0, 4096));
  if (!lineByLine && extension !== '.json' && !looksLikeJson) {
    return (await import('../tables/csv-sheet.js')).csvSheet(file, stem, text);
  }
  try {
    return await jsonEvents(json, lineByLine, options);
  } catch (error) {
    throw error instanceof InputError ? new FileError({ file }, error.message) : error;
  }
}
