import { limits } from '../../grid/limits.js';
import { unguarded } from '../input/csv-cell.js';
import { SPREADSHEET_ERROR } from '../input/rows.js';
import type { Cursor, Sheet } from './sheet.js';

const SEPARATORS = [',', ';', '\t', '|'];
const COMMENT = /[ \xa0]*(#+|%+|\/\/)/y;
const [TAB, SPACE, QUOTE, APOSTROPHE, EQUALS, NO_BREAK_SPACE] = [9, 32, 34, 39, 61, 160];

export function csvSheet(file: string, name: string, text: string): Sheet {
  // Excel's way of declaring a separator.
  const declared = /^"?sep=([^\n"])"?\n/i.exec(text)?.[1];
  const layouts = (declared ? [declared] : SEPARATORS).map((separator) => ({
    open: () => new CsvCursor(text, separator.charCodeAt(0)),
    doubtPoint: separator === ';' ? ('always' as const) : ('beside decimal commas' as const),
  }));
  return { file, name, layouts };
}

/** RFC 4180, and also text in single quotes, blanks around cells, and Excel's `="007"`. */
class CsvCursor implements Cursor {
  cells: string[] = [];
  line = 0;
  comment = false;
  problem: string | undefined;
  private nextLine = 1;
  private at = 0;
  private lineEnd = 0;

  constructor(
    private readonly text: string,
    private readonly separator: number,
  ) {}

  next(): boolean {
    const { text } = this;
    while (this.at < text.length) {
      this.line = this.nextLine++;
      this.lineEnd = this.endOfLine(this.at);
      this.problem = undefined;
      this.comment = this.skipCommentMark();
      const cells: string[] = (this.cells = []);
      let filled = false;
      do {
        const cell = this.cell();
        filled ||= cell !== '';
        if (cells.length < limits.tableColumns) cells.push(cell);
        else if (cell !== '') this.problem = `over the limit of ${limits.tableColumns} columns`;
      } while (this.at++ < this.lineEnd);
      if (filled) return true;
    }
    return false;
  }

  private skipCommentMark(): boolean {
    const { text, at } = this;
    const first = text.charCodeAt(at);
    if (first >= 48 && first !== NO_BREAK_SPACE) return false;
    COMMENT.lastIndex = at;
    if (!COMMENT.test(text) || SPREADSHEET_ERROR.test(text.slice(at, at + 8))) return false;
    // A lone `#` heads a column of row numbers.
    if (text.charCodeAt(COMMENT.lastIndex) === this.separator && first === 35) return false;
    this.at = COMMENT.lastIndex;
    return true;
  }

  /** Leaves `at` on the separator or the line end. */
  private cell(): string {
    const { text, separator } = this;
    const start = this.afterBlanks(this.at);
    const first = text.charCodeAt(start);
    const opening = first === EQUALS && text.charCodeAt(start + 1) === QUOTE ? start + 1 : start;
    if (first === QUOTE || first === APOSTROPHE || opening > start) {
      const quoted = this.quoted(opening);
      if (quoted !== undefined) return unguarded(quoted);
      if (first === QUOTE) this.problem = 'a quote is not closed, or text follows it';
    }
    let end = start;
    while (end < this.lineEnd && text.charCodeAt(end) !== separator) end++;
    this.at = end;
    const cell = text.slice(start, end).trim();
    return first === APOSTROPHE ? unguarded(cell) : cell;
  }

  /** Undefined unless the closing quote ends the cell, so that `'s-Hertogenbosch` is plain text. */
  private quoted(start: number): string | undefined {
    const { text } = this;
    const mark = text[start];
    const mayWrap = mark === '"' && !this.comment;
    let close = text.indexOf(mark, start + 1);
    while (close >= 0 && text[close + 1] === mark && (mayWrap || close < this.lineEnd)) {
      close = text.indexOf(mark, close + 2);
    }
    if (close < 0 || (close > this.lineEnd && !mayWrap)) return undefined;
    const end = this.afterBlanks(close + 1);
    if (end < text.length && text[end] !== '\n' && text.charCodeAt(end) !== this.separator) {
      return undefined;
    }
    for (; this.lineEnd < close; this.nextLine++) this.lineEnd = this.endOfLine(this.lineEnd + 1);
    this.at = end;
    return text
      .slice(start + 1, close)
      .replaceAll(mark + mark, mark)
      .trim();
  }

  private afterBlanks(at: number): number {
    for (; ; at++) {
      const code = this.text.charCodeAt(at);
      const blank = code === SPACE || code === NO_BREAK_SPACE || code === TAB;
      if (!blank || code === this.separator) return at;
    }
  }

  private endOfLine(from: number): number {
    const end = this.text.indexOf('\n', from);
    return end < 0 ? this.text.length : end;
  }
}
