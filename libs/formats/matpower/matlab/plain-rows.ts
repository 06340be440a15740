import { fit } from '../../../graph/arrays/lists.js';

const TAB = 9;
const NEWLINE = 10;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const NINE = 57;
const SEMICOLON = 59;

/** This many digits are exact in a double, so one division rounds a decimal correctly. */
const EXACT_DIGITS = 15;
const NUMERIC_ROW = /[\d.eE+\- \t]+(?=[;\n])/y;

/**
 * The fast path for matrix rows that hold only decimals between blanks, as nearly all do. Inside
 * brackets `1 -2` is two numbers; a row with `1 - 2` or `1-2` is left to the expression reader.
 */
export class PlainRows {
  numbers = new Float64Array(0);
  count = 0;
  readonly widths: number[] = [];
  readonly offsets: number[] = [];
  protected rowStart = 0;

  /** Takes whole rows from `start`, and returns the offset of the first that is not plain. */
  take(text: string, start: number): number {
    for (let at = start; ;) {
      let end = this.takeRow(text, at);
      if (end < 0) end = this.takeLongRow(text, at);
      if (end < 0) return at;
      this.closeRow(at);
      at = end + 1;
    }
  }

  protected closeRow(offset: number): void {
    if (this.count === this.rowStart) return;
    this.widths.push(this.count - this.rowStart);
    this.offsets.push(offset);
    this.rowStart = this.count;
  }

  /** The offset of the row's end, or −1 with nothing taken. */
  private takeRow(text: string, at: number): number {
    let { count, numbers } = this;
    let code = text.charCodeAt(at);
    for (;;) {
      while (code === TAB || code === SPACE) code = text.charCodeAt(++at);
      if (code === SEMICOLON || code === NEWLINE) break;

      const sign = code === MINUS ? -1 : 1;
      if (code === MINUS || code === PLUS) code = text.charCodeAt(++at);
      const digitsStart = at;
      let whole = 0;
      let scale = 1;
      for (; code >= ZERO && code <= NINE; code = text.charCodeAt(++at)) {
        whole = whole * 10 + (code - ZERO);
      }
      const point = code === POINT ? 1 : 0;
      if (point === 1) {
        while ((code = text.charCodeAt(++at)) >= ZERO && code <= NINE) {
          whole = whole * 10 + (code - ZERO);
          scale *= 10;
        }
      }
      const digits = at - digitsStart - point;
      if (digits === 0 || digits > EXACT_DIGITS) return -1;
      if (code !== TAB && code !== SPACE && code !== SEMICOLON && code !== NEWLINE) return -1;
      if (count >= numbers.length) numbers = this.numbers = fit(numbers, count);
      numbers[count++] = (sign * whole) / scale;
    }
    this.count = count;
    return at;
  }

  /** As `takeRow`, for exponents and long decimals. A rare branch there would deoptimise it. */
  private takeLongRow(text: string, start: number): number {
    NUMERIC_ROW.lastIndex = start;
    const row = NUMERIC_ROW.exec(text)?.[0];
    const values = row
      ?.trim()
      .split(/[ \t]+/)
      .map(Number);
    if (row === undefined || !values || values.some(Number.isNaN)) return -1;
    this.append(values);
    return start + row.length;
  }

  protected append(values: ArrayLike<number>): void {
    this.numbers = fit(this.numbers, this.count + values.length);
    this.numbers.set(values, this.count);
    this.count += values.length;
  }
}
