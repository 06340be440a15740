import type { Source } from './source.js';

/** A space stands for any run of blanks. */
export type Separator = ' ' | '\t' | ',' | ';';

const TAB = 9;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const PERCENT = 37;
const NO_BREAK_SPACE = 160;

/** A failed formula, which must not pass for a comment. */
export const SPREADSHEET_ERROR = /^#(N\/A|NAME\?|(REF|VALUE|DIV\/0|NUM|NULL)!)/;

const isBlank = (code: number) => code === SPACE || code === TAB || code === NO_BREAK_SPACE;
const isCommentMark = (code: number) => code === HASH || code === PERCENT;

/** A cursor over the rows of separated text that passes over comments and blank rows. */
export class Rows {
  /** The present row's trimmed fields are the first `count`. The array is reused. */
  readonly fields: string[] = [];
  count = 0;
  /** As `count`, without the empty fields at the row's end. */
  filled = 0;
  offset = 0;
  private end: number;

  constructor(
    private readonly source: Source,
    readonly separator: Separator,
    start = 0,
  ) {
    this.end = start - 1;
  }

  /** Moves to the next row; false at the end of the file. */
  next(): boolean {
    const { text } = this.source;
    while (this.end < text.length) {
      this.offset = this.end + 1;
      this.end = text.indexOf('\n', this.offset);
      if (this.end < 0) this.end = text.length;
      this.split();
      this.filled = this.count;
      while (this.filled > 0 && this.fields[this.filled - 1] === '') this.filled--;
      if (this.filled > 0) return true;
    }
    return false;
  }

  private split(): void {
    const { end } = this;
    const { text } = this.source;
    const separator = this.separator.charCodeAt(0);
    const byBlanks = separator === SPACE;
    this.count = 0;
    for (let at = this.offset; ; at++) {
      let code = text.charCodeAt(at);
      while (at < end && isBlank(code) && (byBlanks || code !== separator)) {
        code = text.charCodeAt(++at);
      }
      if (byBlanks && at >= end) return;
      if (isCommentMark(code) && (byBlanks || this.count === 0 || this.startsComment(at))) {
        if (!SPREADSHEET_ERROR.test(text.slice(at, at + 8))) return;
      }

      const start = at;
      if (code === QUOTE) at = this.afterQuotes(at);
      let comment = false;
      for (; at < end; at++) {
        code = text.charCodeAt(at);
        if (byBlanks ? isBlank(code) : code === separator) break;
        if ((comment = at > start && isCommentMark(code) && this.startsComment(at))) break;
      }
      this.fields[this.count++] = unquote(text.slice(start, at).trim());
      if (comment || at >= end) return;
    }
  }

  /** After a blank, unless it numbers a name such as `Unit #2`. */
  private startsComment(at: number): boolean {
    const { text } = this.source;
    return isBlank(text.charCodeAt(at - 1)) && !/\d/.test(text.charAt(at + 1));
  }

  /** An unclosed quote protects nothing, and stays in its field for the reader to refuse. */
  private afterQuotes(start: number): number {
    const { text } = this.source;
    for (let at = start + 1; at < this.end; at++) {
      if (text.charCodeAt(at) === QUOTE && text.charCodeAt(++at) !== QUOTE) return at;
    }
    return start;
  }
}

function unquote(field: string): string {
  const quoted = field.charCodeAt(0) === QUOTE && field.length > 1 && field.endsWith('"');
  return quoted ? field.slice(1, -1).replaceAll('""', '"').trim() : field;
}
