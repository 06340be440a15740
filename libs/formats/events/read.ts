import { FileError, InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { inputName, isZip, nameParts, readBytes } from '../input/bytes.js';
import { openZip } from '../input/file-set.js';
import { jsonEvents, withoutComments } from './json.js';
import type { OutagePeriod } from './periods.js';
import type { EventText } from './text.js';
import type { ReadOptions } from '../read-options.js';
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
  const log = await openLog(path, options);
  return 'layouts' in log ? (await import('./table.js')).tableEvents(log, options, grid) : log;
}

/** The outages of a table with a start for each, as listed: `mergePeriods` joins those that overlap. */
export async function readOutagePeriods(
  path: string,
  options: ReadOptions = {},
  grid?: Grid,
): Promise<OutagePeriod[]> {
  const log = await openLog(path, options);
  const needs = 'a table of outages is needed, each with a start and an end or a duration';
  if (!('layouts' in log)) throw new FileError({ file: inputName(path) }, needs);
  const { periods, entries } = (await import('./table.js')).readOutageTable(log, options, grid);
  if (entries.length === 0) return periods;
  throw new FileError({ file: log.file, line: entries[0].line }, entries[0].fault ?? needs);
}

async function openLog(path: string, options: ReadOptions): Promise<Sheet | Iterable<EventText>> {
  const file = inputName(path);
  const { stem, extension } = nameParts(file);
  const bytes = await readBytes(path, limits.eventFileBytes);
  if (isZip(bytes)) {
    const { openWorkbook } = await import('../tables/workbook.js');
    const sheets = await openWorkbook(await openZip(file, bytes), options.sheet);
    const sheet = sheets.find(({ name }) => /event|outage/i.test(name)) ?? sheets.at(0);
    if (sheet === undefined) throw new FileError({ file }, 'the workbook has no worksheet');
    if (sheets.length > 1)
      options.warn?.(`${sheet.file}: only this worksheet is read; for another give --sheet`);
    return sheet.load();
  }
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
