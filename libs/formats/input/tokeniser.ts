import { limits } from '../../grid/limits.js';
import { unguarded } from './csv-cell.js';

/**
 * A `table` is RFC 4180, and also takes text in single quotes and Excel's `="007"`. Its comments
 * are whole rows, which are given with their cells, since a header may be one.
 *
 * An `edge list` has one row to a line. A comment may end any row and is dropped, and a space as
 * the separator stands for any run of blanks.
 */
export type Dialect = 'table' | 'edge list';

/** A failed formula, which must not pass for a comment. */
export const SPREADSHEET_ERROR = /^#(N\/A|NAME\?|(REF|VALUE|DIV\/0|NUM|NULL)!)/;

const COMMENT_ROW = /[ \xa0]*(#+|%+|\/\/)/y;
const TAB = 9;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const PERCENT = 37;
const APOSTROPHE = 39;
const ZERO = 48;
const EQUALS = 61;
const NO_BREAK_SPACE = 160;

const isBlank = (code: number) => code === SPACE || code === TAB || code === NO_BREAK_SPACE;
const isCommentMark = (code: number) => code === HASH || code === PERCENT;
const unescaped = (text: string, mark: string) => text.replaceAll(mark + mark, mark).trim();

/** Moves over the rows of separated text that are not blank. */
export class Tokeniser {
  /** The present row's trimmed cells are the first `count`. An edge list reuses the array. */
  cells: string[] = [];
  count = 0;
  /** As `count`, without the empty cells at the row's end. */
  filled = 0;
  /** Where the row starts: in the text, and in lines from the first that was read. */
  offset = 0;
  line = 0;
  comment = false;
  problem: string | undefined;
  private readonly separator: number;
  private readonly isTable: boolean;
  private readonly byBlanks: boolean;
  private nextLine = 1;
  private lineEnd = 0;

  constructor(
    private readonly text: string,
    separator: string,
    dialect: Dialect,
    private at = 0,
  ) {
    this.separator = separator.charCodeAt(0);
    this.isTable = dialect === 'table';
    this.byBlanks = !this.isTable && separator === ' ';
  }

  /** Moves to the next row; false at the end of the text. */
  next(): boolean {
    const { isTable } = this;
    while (this.at < this.text.length) {
      this.offset = this.at;
      this.line = this.nextLine++;
      this.lineEnd = this.endOfLine(this.at);
      this.problem = undefined;
      this.comment = isTable && this.skipCommentMark();
      const cells: string[] = isTable ? (this.cells = []) : this.cells;
      let count = 0;
      let filled = 0;
      do {
        const start = this.afterBlanks(this.at);
        if (!isTable && this.endsRow(start, count)) {
          this.at = this.lineEnd + 1;
          break;
        }
        const cell = isTable ? this.tableCell(start) : this.edgeListCell(start);
        if (!isTable || count < limits.tableColumns) cells[count++] = cell;
        else if (cell !== '') this.problem = `over the limit of ${limits.tableColumns} columns`;
        if (cell !== '') filled = count;
      } while (this.at++ < this.lineEnd);
      this.count = count;
      this.filled = filled;
      if (filled > 0) return true;
    }
    return false;
  }

  /** Leaves `at` on the separator or the line end. */
  private tableCell(start: number): string {
    const { text, separator, lineEnd } = this;
    const first = text.charCodeAt(start);
    const opening = first === EQUALS && text.charCodeAt(start + 1) === QUOTE ? start + 1 : start;
    if (first === QUOTE || first === APOSTROPHE || opening > start) {
      const quoted = this.quotedCell(opening);
      if (quoted !== undefined) return unguarded(quoted);
      if (first === QUOTE) this.problem = 'a quote is not closed, or text follows it';
    }
    let end = start;
    while (end < lineEnd && text.charCodeAt(end) !== separator) end++;
    this.at = end;
    const cell = text.slice(start, end).trim();
    return first === APOSTROPHE ? unguarded(cell) : cell;
  }

  /** Undefined unless the closing quote ends the cell, so that `'s-Hertogenbosch` is plain text. */
  private quotedCell(start: number): string | undefined {
    const { text } = this;
    const close = this.closingQuote(start, text[start] === '"' && !this.comment);
    if (close < 0) return undefined;
    const end = this.afterBlanks(close + 1);
    if (end < text.length && text[end] !== '\n' && text.charCodeAt(end) !== this.separator) {
      return undefined;
    }
    for (; this.lineEnd < close; this.nextLine++) this.lineEnd = this.endOfLine(this.lineEnd + 1);
    this.at = end;
    return unescaped(text.slice(start + 1, close), text[start]);
  }

  /** An unclosed quote protects nothing, and stays in its cell for the reader to refuse. */
  private edgeListCell(start: number): string {
    const { text, separator, lineEnd, byBlanks } = this;
    const quoted = text.charCodeAt(start) === QUOTE;
    let end = quoted ? Math.max(start, this.closingQuote(start, false) + 1) : start;
    let commented = false;
    for (; end < lineEnd; end++) {
      const code = text.charCodeAt(end);
      if (byBlanks ? isBlank(code) : code === separator) break;
      if ((commented = isCommentMark(code) && end > start && this.startsComment(end))) break;
    }
    this.at = commented ? lineEnd : end;
    const cell = text.slice(start, end).trim();
    const enclosed = cell.charCodeAt(0) === QUOTE && cell.length > 1 && cell.endsWith('"');
    return enclosed ? unescaped(cell.slice(1, -1), '"') : cell;
  }

  /** The place of the first mark that is not doubled, or -1. */
  private closingQuote(start: number, mayWrap: boolean): number {
    const { text, lineEnd } = this;
    const mark = text[start];
    let close = text.indexOf(mark, start + 1);
    while (close >= 0 && text[close + 1] === mark && (mayWrap || close < lineEnd)) {
      close = text.indexOf(mark, close + 2);
    }
    return close > lineEnd && !mayWrap ? -1 : close;
  }

  private skipCommentMark(): boolean {
    const { text, at } = this;
    const first = text.charCodeAt(at);
    if (first >= ZERO && first !== NO_BREAK_SPACE) return false;
    COMMENT_ROW.lastIndex = at;
    if (!COMMENT_ROW.test(text) || this.startsFailedFormula(at)) return false;
    // A lone `#` heads a column of row numbers.
    if (text.charCodeAt(COMMENT_ROW.lastIndex) === this.separator && first === HASH) return false;
    this.at = COMMENT_ROW.lastIndex;
    return true;
  }

  /** Whether only blanks or a comment are left of an edge list's row. */
  private endsRow(at: number, cellsBefore: number): boolean {
    if (at >= this.lineEnd) return this.byBlanks;
    return (
      isCommentMark(this.text.charCodeAt(at)) &&
      (this.byBlanks || cellsBefore === 0 || this.startsComment(at)) &&
      !this.startsFailedFormula(at)
    );
  }

  /** After a blank, unless it numbers a name such as `Unit #2`. */
  private startsComment(at: number): boolean {
    const { text } = this;
    return isBlank(text.charCodeAt(at - 1)) && !/\d/.test(text.charAt(at + 1));
  }

  private startsFailedFormula(at: number): boolean {
    return SPREADSHEET_ERROR.test(this.text.slice(at, at + 8));
  }

  private afterBlanks(at: number): number {
    for (; ; at++) {
      const code = this.text.charCodeAt(at);
      if (!isBlank(code) || (code === this.separator && !this.byBlanks)) return at;
    }
  }

  private endOfLine(from: number): number {
    const end = this.text.indexOf('\n', from);
    return end < 0 ? this.text.length : end;
  }
}
