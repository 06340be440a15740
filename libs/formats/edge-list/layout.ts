import { quote } from '../../grid/errors.js';
import type { Source } from '../input/source.js';
import { Tokeniser } from '../input/tokeniser.js';

/** A space stands for any run of blanks. */
type Separator = ' ' | '\t' | ',' | ';';

export interface Layout {
  separator: Separator;
  /** The offset from which to read rows. */
  start: number;
  /** Whether the first row names the columns: surely, going by the rows below it, or not. */
  header: 'named' | 'guessed' | 'none';
}

const SAMPLE_ROWS = 200;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

const columnName = (words: string) =>
  new RegExp(`^(bus|node)?(${words})(bus|node|station|substation)?(id|name|number|no)?$`);
const FROM = columnName('from|source|src|origin|fbus');
const TO = columnName('to|target|dst|dest|destination|tbus');
/** Column names that are also likely names of buses. */
const DOUBTFUL_HEADER = /^((bus|node|vertex|id|station)[01a] \2[12b]|u v|start end|head tail)$/;

const plain = (name: string) => name.toLowerCase().replace(/[\s_.-]/g, '');

export function isNumber(field: string): boolean {
  return NUMBER.test(field);
}

/** Works out an edge list's separator and header from its first rows. */
export function layoutOf(source: Source): Layout {
  // Excel's way of declaring a separator.
  const declared = /^sep=([,;\t])\n/i.exec(source.text);
  const start = declared?.[0].length ?? 0;
  const separator = (declared?.[1] as Separator | undefined) ?? separatorOf(source);
  return { separator, start, header: headerOf(source, separator, start) };
}

function sample(source: Source, separator: Separator, start = 0): string[][] {
  const rows = new Tokeniser(source.text, separator, 'edge list', start);
  const found: string[][] = [];
  while (found.length < SAMPLE_ROWS && rows.next()) found.push(rows.cells.slice(0, rows.filled));
  return found;
}

function separatorOf(source: Source): Separator {
  const byBlanks = sample(source, ' ');
  // In `1 2 0,5` the comma is a decimal one, and in `1<tab>2 0.5` the tab is just a blank.
  const weighted = (row: string[]) =>
    row.length === 3 && isNumber(row[2]) && !/[,;]/.test(row[0] + row[1]);
  if (byBlanks.every(weighted)) return ' ';

  for (const separator of [';', '\t', ','] as const) {
    const rows = sample(source, separator);
    const split = rows.filter((row) => row.length > 1);
    if (separator !== '\t') {
      if (split.length > 0 && split.length >= rows.length / 2) return separator;
    } else if (split.length === rows.length && !rows.some((row) => row.includes(''))) {
      // Tabs that merely line columns up, or mix with spaces, are left to count as blanks.
      if (!rows.some((row) => /,$/.test(row[0]))) return separator;
    }
  }
  return ' ';
}

function headerOf(source: Source, separator: Separator, start: number): Layout['header'] {
  const [first, ...rest] = sample(source, separator, start);
  if (first === undefined || first.length < 2) return 'none';
  const names = first.map(plain);
  const from = names.findIndex((name) => FROM.test(name));
  const to = names.findIndex((name) => TO.test(name));
  if (from === 0 && to === 1) return 'named';
  const busColumnsLast = DOUBTFUL_HEADER.test(names.slice(1, 3).join(' '));
  const oneBusColumn = (from === 0 || to === 0) && names[1] === 'weight';
  if ((from >= 0 && to >= 0) || busColumnsLast || oneBusColumn) {
    const rows = new Tokeniser(source.text, separator, 'edge list', start);
    rows.next();
    throw source.fault(
      `an edge list has the columns from, to and weight in that order, not ${quote(first)}`,
      rows.offset,
    );
  }

  if (rest.length === 0 || first.some(isNumber)) return 'none';
  const ids = rest.flatMap((row) => row.slice(0, 2));
  if (ids.every(isNumber)) return 'guessed';
  if (first.length === 3 && rest.every((row) => isNumber(row[2] ?? ''))) return 'guessed';
  if (!DOUBTFUL_HEADER.test(`${names[0]} ${names[1]}`)) return 'none';
  const alike = (id: string) =>
    id.length === names[0].length && id.startsWith(names[0].slice(0, -1));
  return ids.map(plain).some((id) => alike(id) || id === names[1]) ? 'none' : 'guessed';
}
