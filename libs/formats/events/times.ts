import { DateTime, FixedOffsetZone, IANAZone, type Zone } from 'luxon';
import { InputError, quote } from '../../grid/errors.js';
import type { DateOrder, ReadOptions } from '../read-options.js';

/** A time that only the user can settle, with an option. */
export class AmbiguousTime extends InputError {}

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const CLOCK =
  /(?:^|[ T,_]+|(?<=\d{4}):)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]\.?m\.?)? ?([a-z]{1,5}|(?:utc|gmt)? ?[+-]\d\d?(?::?\d\d)?)?$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)[T ]?(\d\d)(\d\d)(\d\d(?:\.\d+)?)?(Z|[+-]\d{4})?$/;
const SERIAL_OF_1970 = 25_569;
const YEAR_LAST = /^(\d\d?)([./-])(\d\d?)\2(\d\d|\d{4})\b/;

/** Turns the times of one file into ISO 8601 with a zone. */
export class TimeReader {
  private readonly zone: Zone | undefined;
  private order: DateOrder | undefined | null = null;

  /** `samples` gives all the file's times, in case one of them shows which number is the day. */
  constructor(
    private readonly options: ReadOptions,
    private readonly samples: () => Iterable<string>,
  ) {
    const { timeZone } = options;
    if (timeZone === undefined) return;
    this.zone = fixedZone(timeZone) ?? IANAZone.create(timeZone);
    if (!this.zone.isValid) {
      throw new InputError(
        `unknown time zone ${quote(timeZone)}; use UTC, +01:00 or a name such as Europe/Paris`,
      );
    }
  }

  /** `inUtc` is for a column whose header says so. */
  read(given: string, inUtc = false): string {
    const fault = () =>
      new InputError(`time ${quote(given)} is not a date and time, such as 2026-03-01T10:15:02Z`);
    if (given.length > 80) throw fault();
    if (/^(\d{10}(\.\d+)?|\d{13})$/.test(given)) {
      return new Date(Number(given) * (/^\d{13}/.test(given) ? 1 : 1000)).toISOString();
    }
    const text = withoutSerial(given)
      .replace(/\s+/g, ' ')
      .replace(WEEKDAY, '')
      .replace(
        COMPACT,
        (_, ...[y, mo, d, h, mi, s = '00', z = '']: string[]) =>
          `${y}-${mo}-${d} ${h}:${mi}:${s}${z}`,
      );
    const clock = CLOCK.exec(text);
    const [, hours = '0', minute = '0', second = '0', fraction = '', half, suffix] = clock ?? [];
    const date = this.date(text.slice(0, clock?.index), given);
    if (!date || (half && Number(hours) > 12)) throw fault();
    const [year, month, day] = date;
    const hour = half ? (Number(hours) % 12) + (/^p/i.test(half) ? 12 : 0) : Number(hours);
    const millisecond = Number(fraction.padEnd(3, '0').slice(0, 3));
    const parts = {
      year,
      month,
      day,
      hour,
      minute: Number(minute),
      second: Number(second),
      millisecond,
    };
    if (!date.every(Number.isInteger) || !DateTime.fromObject(parts, { zone: 'utc' }).isValid)
      throw fault();

    const zone =
      (suffix ? fixedZone(suffix) : inUtc ? FixedOffsetZone.utcInstance : undefined) ?? this.zone;
    if (zone === undefined) {
      const cause = suffix
        ? `has the zone ${quote(suffix)}, which is not an offset`
        : 'has no zone';
      throw new AmbiguousTime(
        `time ${quote(given)} ${cause}; give --time-zone, such as UTC or Europe/Paris`,
      );
    }
    const time = DateTime.fromObject(parts, { zone });
    if (time.hour !== hour % 24)
      throw new InputError(
        `time ${quote(given)} does not exist in ${zone.name}, as the clocks went forward`,
      );
    const readings = time.getPossibleOffsets();
    const named = (each: DateTime) =>
      ['en-US', 'en-GB'].some((locale) => each.setLocale(locale).offsetNameShort === suffix);
    const meant =
      suffix && !fixedZone(suffix) && !zone.isUniversal ? readings.filter(named) : readings;
    if (meant.length === 1) return meant[0].toUTC().toISO()!;
    throw new InputError(
      meant.length === 0
        ? `time ${quote(given)} is not in ${zone.name}; give its offset with --time-zone`
        : `time ${quote(given)} came twice in ${zone.name}, as the clocks went back; write its offset, or give one with --time-zone`,
    );
  }

  /** Year, month and day. */
  private date(text: string, given: string): number[] | undefined {
    const words = text
      .replace(/(\d)(st|nd|rd|th)\b/i, '$1')
      .replace(/ at$/i, '')
      .split(/[ ,./-]+/)
      .filter(Boolean);
    if (words.length !== 3) return undefined;
    const name = words.find((word) => !/^\d+$/.test(word));
    const numbers = words.filter((word) => word !== name).map(Number);
    const full = (year: number) => (year >= 100 ? year : year + (year < 70 ? 2000 : 1900));
    if (name) {
      const month =
        MONTHS.findIndex((each) => name.length > 2 && each.startsWith(name.toLowerCase())) + 1;
      const [year, day] = numbers[0] > 31 ? numbers : numbers.toReversed();
      return [full(year), month, day];
    }
    const [a, b, c] = numbers;
    if (words[0].length === 4 || (this.options.dateOrder === 'ymd' && c < 100))
      return [full(a), b, c];
    // No country writes month.day.year with points.
    const order = this.options.dateOrder ?? (text.includes('.') ? 'dmy' : this.shownOrder());
    if (order === 'dmy' || (order === undefined && (a === b || a > 12))) return [full(c), b, a];
    if (order === 'mdy' || b > 12) return [full(c), a, b];
    throw new AmbiguousTime(
      `the date in ${quote(given)} could be day first or month first; give --date-order dmy or --date-order mdy`,
    );
  }

  private shownOrder(): DateOrder | undefined {
    if (this.order !== null) return this.order;
    const shown = new Set<DateOrder>();
    for (const sample of this.samples()) {
      const [, first, , second] = YEAR_LAST.exec(sample) ?? [];
      if (Number(first) > 12 !== Number(second) > 12) shown.add(Number(first) > 12 ? 'dmy' : 'mdy');
    }
    return (this.order = shown.size === 1 ? [...shown][0] : undefined);
  }
}

/** A spreadsheet counts days from the end of 1899. Its time of day may be in a column of its own. */
function withoutSerial(given: string): string {
  const [, days, fraction, rest] =
    /^([2-7]\d{4})(?:(?: 0)?[.,](\d+))?( \d\d?:.*)?$/.exec(given) ?? [];
  if (days === undefined) return given;
  const seconds = Math.round(86_400 * (Number(`${days}.${fraction ?? 0}`) - SERIAL_OF_1970));
  const time = new Date(1000 * seconds).toISOString();
  return rest ? time.slice(0, 10) + rest : time.slice(0, 19);
}

function fixedZone(text: string): Zone | undefined {
  if (/^(z|utc|gmt)$/i.test(text)) return FixedOffsetZone.utcInstance;
  const [, sign, hours, minutes = '0'] =
    /^(?:utc|gmt)? ?([+-])([01]?\d)(?::?([0-5]\d))?$/i.exec(text) ?? [];
  return sign
    ? FixedOffsetZone.instance(Number(`${sign}1`) * (60 * Number(hours) + Number(minutes)))
    : undefined;
}
