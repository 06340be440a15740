// One file of lines is an edge list or a table. Stored data knows a grid by its ids and values, so
// whatever can be read as an edge list stays one unless the user maps a column.
import { NONE } from '../../graph/arrays/lists.js';
import { FileError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { parseEdgeList } from '../edge-list/read.js';
import type { ReadOptions } from '../read-options.js';
import { Source } from '../input/source.js';
import { csvSheet } from './csv-sheet.js';
import { DataTable, findHeader } from './data-table.js';
import { Mappings } from './mappings.js';
import { gridOfTables } from './table-grid.js';

/** A few rows that start with a word, above one that starts with a number. */
const TITLES = /^(?:[ \t]*(?:[^\d\s].*)?\n){1,10}(?=[ \t]*\d)/;
const HEADER_WORDS = /(\b|_)(from|to|source|target|bus|node)\d?(\b|_)/i;

export function readLines(source: Source, options: ReadOptions): Grid {
  const { file, text } = source;
  const mappings = new Mappings(options.column);
  const sheet = csvSheet(file, 'lines', text);
  const header = findHeader(sheet, 'line', mappings);
  const asTable = () => {
    const table = new DataTable(sheet, 'line', mappings, options);
    mappings.conclude('grid', file, options.warn);
    return gridOfTables([table]);
  };
  if (header?.columns.some(({ mapping }) => mapping)) return asTable();

  const warnings: string[] = [];
  const note = (message: string) => warnings.push(message);
  const list = asEdgeList(new Source(file, text, note), options, header === undefined);
  if (list instanceof FileError) {
    const wide = /found ([4-9]|\d\d+) fields/.test(list.reason);
    const [firstRow] = text.slice(0, 4096).split('\n');
    if (header || (wide && /^\D*\p{L}.*[,;\t]/u.test(firstRow))) return asTable();
    throw list;
  }

  const remedy = (field: string, name: string) => `give --column ${quote(`${field}=${name}`)}`;
  const ends = header?.columns.filter(({ field }) => field === 'from' || field === 'to') ?? [];
  const third = header?.columns.find(({ index }) => index === 2);
  if (header && ends.every((end) => list.buses.find(end.header) !== NONE)) {
    source.warn(
      `took line ${header.line} for data; if it is the header, ${remedy(ends[0].field, ends[0].header)}`,
    );
  } else if (third?.field === 'circuit') return asTable();
  else if (third && third.field !== 'weight') {
    const { field, header: name } = third;
    source.warn(
      `took ${quote(name)} for an edge list's weight; to read it as ${field}, ${remedy(field, name)}`,
    );
  }
  mappings.conclude('grid', file, options.warn);
  for (const message of warnings) options.warn?.(message);
  return list;
}

function asEdgeList(source: Source, options: ReadOptions, mayHaveTitle: boolean): Grid | FileError {
  try {
    return parseEdgeList(source, options);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const [titles] = TITLES.exec(source.text.slice(0, 4096)) ?? [];
    if (!mayHaveTitle || titles === undefined || HEADER_WORDS.test(titles)) return error;
    const blanks = titles.replace(/[^\n]/g, '');
    if ((error.place.line ?? Infinity) > blanks.length + 1) return error;
    const rest = asEdgeList(
      new Source(source.file, blanks + source.text.slice(titles.length)),
      options,
      false,
    );
    if (rest instanceof FileError || !rest.buses.ids.every((id) => /^\d+$/.test(id!))) return error;
    source.warn(`took ${quote(titles.trim())} for a title, not a line`, 0);
    return rest;
  }
}
