// Office Open XML workbooks: the stored value of each cell. No formula is ever run.
import { posix } from 'node:path';
import { FileError, quote } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import type { FileSet } from '../input/file-set.js';
import { Source } from '../input/source.js';
import { decodeText } from '../input/text.js';
import { walkXml, type XmlVisitor } from '../input/xml.js';
import { listed } from './data-table.js';
import type { Cursor, Sheet } from './sheet.js';

type Walk = (part: string, visitor: XmlVisitor) => Promise<void>;

interface Workbook {
  walk: Walk;
  strings: string[];
  /** The number format of each cell style. */
  formats: string[];
  epochMs: number;
}

/** Only the cells that hold something, so that one far to the right costs nothing. */
interface Row {
  line: number;
  places: number[];
  values: string[];
}

const DAY_MS = 86_400_000;
const BUILT_IN_DATE = /^(1[4-9]|2[0-2]|4[5-7])$/;

/** The worksheets, or the one that is asked for. Each is parsed only if it is loaded. */
export async function openWorkbook(
  zip: FileSet,
  only?: string,
): Promise<{ name: string; file: string; load: () => Promise<Sheet> }[]> {
  const file = zip.path;
  const walk = walkerOf(zip);
  const workbook: Workbook = { walk, strings: [], formats: [], epochMs: Date.UTC(1899, 11, 30) };
  const parts = new Map<string | undefined, string>();
  await walk('xl/_rels/workbook.xml.rels', {
    open({ attributes: { Id, Target = '', Type = '' } }) {
      const part = posix.resolve('/xl', Target).slice(1);
      parts.set(Id, part).set(posix.basename(Type), part);
    },
  });
  const sheets: { name: string; part: string }[] = [];
  await walk('xl/workbook.xml', {
    open({ name, attributes }) {
      if (/^(1|true)$/.test(attributes.date1904 ?? '')) workbook.epochMs = Date.UTC(1904, 0, 1);
      if (name !== 'sheet') return;
      const [, id] = Object.entries(attributes).find(([key]) => key.endsWith(':id')) ?? [];
      sheets.push({ name: attributes.name ?? '', part: parts.get(id) ?? '' });
    },
  });
  if (parts.has('sharedStrings')) await readStrings(workbook, parts.get('sharedStrings')!);
  if (parts.has('styles')) await readFormats(workbook, parts.get('styles')!);

  const chosen = sheets.filter(({ name }) => !only || name.toLowerCase() === only.toLowerCase());
  if (only && chosen.length === 0) {
    const names = listed(sheets.map(({ name }) => name));
    throw new FileError({ file }, `no worksheet is named ${quote(only)}; it has ${names}`);
  }
  return chosen.map(({ name, part }) => {
    const label = `${file}[${name}]`;
    const load = async (): Promise<Sheet> => {
      const rows = await readRows(workbook, part, label);
      return { file: label, name, layouts: [{ open: () => cursorOf(rows), doubtPoint: 'never' }] };
    };
    return { name, file: label, load };
  });
}

function walkerOf(zip: FileSet): Walk {
  const file = zip.path;
  const entries = new Map(zip.names.map((name) => [name.toLowerCase(), name]));
  return async (part, visitor) => {
    const entry = entries.get(part.toLowerCase());
    if (entry === undefined) {
      throw new FileError(
        { file },
        `a zip archive, but not an .xlsx workbook: it lacks ${quote(part)}`,
      );
    }
    const content = await zip.read(entry);
    const label = `${file}/${part}`;
    walkXml(new Source(label, decodeText(content, label)), visitor);
  };
}

/** Office writes a control character as `_x000D_`. */
const unescaped = (text: string) =>
  text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

function readStrings({ walk, strings }: Workbook, part: string): Promise<void> {
  let text = '';
  return walk(part, {
    close({ name, parent, text: own }) {
      if (name === 't' && parent?.name !== 'rPh') text += own;
      if (name !== 'si') return;
      strings.push(unescaped(text));
      text = '';
    },
  });
}

function readFormats({ walk, formats }: Workbook, part: string): Promise<void> {
  const codes = new Map<string, string>();
  return walk(part, {
    open({ name, parent, attributes: { numFmtId = '', formatCode = '' } }) {
      if (name === 'numFmt')
        codes.set(numFmtId, formatCode.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|\\./g, ''));
      if (name !== 'xf' || parent?.name !== 'cellXfs') return;
      formats.push(codes.get(numFmtId) ?? (BUILT_IN_DATE.test(numFmtId) ? 'ymd' : ''));
    },
  });
}

async function readRows(workbook: Workbook, part: string, file: string): Promise<Row[]> {
  const rows: Row[] = [];
  let row: Row = { line: 0, places: [], values: [] };
  let place = -1;
  let text = '';
  let formula = false;
  await workbook.walk(part, {
    open({ name, attributes: { r } }) {
      if (name === 'row') {
        row = { line: Math.max(Number(r) || 0, row.line + 1), places: [], values: [] };
        place = -1;
      } else if (name === 'c') {
        place = r ? columnIndex(r) : place + 1;
        [text, formula] = ['', false];
      }
    },
    close({ name, parent, text: own, attributes: { t: type, s: style } }) {
      if (name === 'v' || (name === 't' && parent?.name !== 'rPh')) text += own;
      else if (name === 'f') formula = true;
      else if (name === 'row' && row.values.length > 0) rows.push(row);
      if (name !== 'c') return;
      const fault = (reason: string) =>
        new FileError({ file, line: row.line, column: place + 1 }, reason);
      if (text === '' && !formula) return;
      if (!(place >= 0 && place < limits.tableColumns))
        throw fault(`over the limit of ${limits.tableColumns} columns`);
      // A formula that was never calculated must not pass for an empty cell.
      const pending = formula && text === '' && type !== 'str';
      const value = pending
        ? '#VALUE!'
        : text && shown(workbook, text, type, workbook.formats[Number(style)]);
      if (value === undefined)
        throw fault('the workbook is damaged: the text of the cell is missing');
      if (value.trim() === '') return;
      row.places.push(place);
      row.values.push(value.trim());
    },
  });
  return rows;
}

function columnIndex(reference: string): number {
  const [letters] = /^[A-Z]{0,4}/.exec(reference)!;
  return [...letters].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0) - 1;
}

function shown(workbook: Workbook, text: string, type = 'n', format = ''): string | undefined {
  if (type === 's') return workbook.strings[Number(text)];
  if (type === 'b') return String(text === '1');
  const number = Number(text);
  if (type !== 'n' || !Number.isFinite(number)) return unescaped(text);
  if (/[dmyhs]/i.test(format) && number >= 0 && number < 2.9e6) {
    const iso = new Date(workbook.epochMs + Math.round(number * DAY_MS)).toISOString();
    return number < 1 ? iso.slice(11, -1) : iso.slice(0, -1).replace('T00:00:00.000', '');
  }
  // The number 7 in the format 000 is the id 007 to whoever typed it.
  if (/^\d+$/.test(text)) return /^0+$/.test(format) ? text.padStart(format.length, '0') : text;
  return String(number);
}

function cursorOf(rows: Row[]): Cursor {
  let at = 0;
  let width = 0;
  return {
    cells: [],
    line: 0,
    comment: false,
    next() {
      if (at >= rows.length) return false;
      const { line, places, values } = rows[at++];
      width = Math.max(width, ...places.map((place) => place + 1));
      this.cells = new Array<string>(width).fill('');
      places.forEach((place, cell) => (this.cells[place] = values[cell]));
      this.line = line;
      this.comment = values[0].startsWith('# ');
      return true;
    },
  };
}
