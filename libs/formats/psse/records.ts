import { InputError, quote } from '../../grid/errors.js';
import type { Source } from '../input/source.js';
import { plainNumber } from '../input/values.js';

/**
 * A field: in either kind of quote, or bare up to a blank, a comma or the slash of a comment.
 * Inside quotes, a quote is doubled, or stands alone before a letter as in O'Hara.
 */
const FIELD =
  /[ \t\xa0]*(?:'([^'\n]*(?:(?:''|'(?=[A-Za-z]))[^'\n]*){0,40})'|"([^"\n]*(?:""[^"\n]*){0,40})"|([^\s,/'"][^\s,/]*)|(?=,))[ \t\xa0]*,?/y;

export const endsSection = ({ fields }: RawRecord): boolean => fields[0] === '0';
export const endsFile = ({ fields }: RawRecord): boolean =>
  fields.length === 1 && /^q$/i.test(fields[0]);

/** One line of a RAW file. Its getters take a field's 0-based place and PSS/E's default. */
export class RawRecord {
  readonly fields: string[] = [];
  readonly comment: string;
  private readonly offsets: number[] = [];

  constructor(
    private readonly source: Source,
    readonly offset: number,
    end: number,
  ) {
    const { text } = source;
    let at = (FIELD.lastIndex = offset);
    for (let found; (found = FIELD.exec(text)); at = FIELD.lastIndex) {
      const quoted = found[1]?.replaceAll("''", "'") ?? found[2]?.replaceAll('""', '"');
      this.fields.push((quoted ?? found[3] ?? '').trim());
      this.offsets.push(at);
    }
    this.comment = text.slice(at, end).trim();
    if (/^['"]/.test(this.comment)) throw source.syntaxFault('this quote is not closed', at);
  }

  text(place: number, standard = ''): string {
    return this.fields[place] || standard;
  }

  number(place: number, standard?: number): number {
    const text = this.text(place);
    if (text === '' && standard !== undefined) return standard;
    // Fortran writes the exponent of a double with a D.
    const value = plainNumber(text.replace(/d/i, 'e'));
    if (Number.isFinite(value)) return value;
    throw this.fault(place, text === '' ? 'is missing' : `must be a number, not ${quote(text)}`);
  }

  /** A whole number from `least` to `most`. */
  code(place: number, standard: number, least: number, most: number): number {
    const value = this.number(place, standard);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw this.fault(place, `must be a code from ${least} to ${most}, not ${value}`);
  }

  inService(place: number): boolean {
    return this.code(place, 1, 0, 1) === 1;
  }

  /** A bus's id. A minus sign marks the metered end. */
  bus(place: number): string {
    const number = Math.abs(this.number(place));
    if (Number.isSafeInteger(number)) return String(number);
    throw this.fault(place, `must be a bus number, not ${number}`);
  }

  fault(place: number, reason: string): InputError {
    const start = this.offsets[place] ?? this.offsets.at(-1) ?? this.offset;
    const blanks = Math.max(0, this.source.text.slice(start, start + 80).search(/[^ \t]/));
    return this.source.syntaxFault(`field ${place + 1} ${reason}`, start + blanks);
  }
}

/** The records of a RAW file, in order. */
export class RawRecords {
  private at = 0;

  constructor(private readonly source: Source) {}

  /** The next record, past blank lines and comments; undefined at the end of the file. */
  next(): RawRecord | undefined {
    const { text } = this.source;
    while (this.at < text.length) {
      const start = this.at;
      if (/^\s*($|@!|\/|#)/.test(this.line())) continue;
      return new RawRecord(this.source, start, this.at - 1);
    }
    return undefined;
  }

  peek(): RawRecord | undefined {
    const { at } = this;
    const record = this.next();
    this.at = at;
    return record;
  }

  /** A further line of an element that takes several. */
  continuation(): RawRecord {
    const record = this.next();
    if (record) return record;
    throw new InputError('the file ends inside this record');
  }

  /** The further lines of an element, up to a record of 0. */
  *block(): Generator<RawRecord> {
    for (let record; !endsSection((record = this.continuation()));) yield record;
  }

  /** Passes the two lines of free text under the first record. They may be blank. */
  skipTitles(): void {
    this.line();
    this.line();
  }

  private line(): string {
    const { text } = this.source;
    const found = text.indexOf('\n', this.at);
    const end = found < 0 ? text.length : found;
    const line = text.slice(this.at, end);
    this.at = end + 1;
    return line;
  }
}
