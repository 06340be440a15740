// Event files in JSON, as people and exporters write them.
import { attributeRules } from '../../grid/attributes.js';
import { InputError } from '../../grid/errors.js';
import { isObject, nestsTooDeep } from '../../grid/json.js';
import { limits } from '../../grid/limits.js';
import { splitEvents, splitLines, type EventText } from './text.js';
import type { ReadOptions } from '../read-options.js';
import { readNumber } from '../tables/numbers.js';
import { booleanOf } from '../input/values.js';

const NUMERIC = new Set(
  Object.values(attributeRules).flatMap((rules) =>
    Object.keys(rules).filter((name) => rules[name].type === 'number'),
  ),
);
const COMMENT = /^[ \t]*(#|\/\/).*/gm;
const ZONED = '\\d{4}-\\d\\d-\\d\\d[Tt ]\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?([Zz]|[+-]\\d\\d:?\\d\\d)';
const ZONED_TIME = new RegExp(`^${ZONED}$`);
/** Most events need no change, and are passed on without being parsed here. */
const LOOSE_TIME = new RegExp(`"time(stamp)?"\\s*:(?!\\s*("${ZONED}"|null))`);
const LOOSE_VALUE = new RegExp(
  `"(${[...NUMERIC].join('|')})"\\s*:\\s*"|"inService"\\s*:\\s*["\\d]|"circuit"\\s*:\\s*\\d`,
);

export function withoutComments(text: string): string {
  return text.replace(COMMENT, '');
}

/** `lineByLine` is for a file whose name says that it is JSON Lines. */
export async function jsonEvents(
  text: string,
  lineByLine: boolean,
  options: ReadOptions,
): Promise<Iterable<EventText>> {
  const events = split(text, lineByLine);
  const looseTimes = LOOSE_TIME.test(text) || options.timeZone !== undefined;
  if (!looseTimes && !LOOSE_VALUE.test(text)) return events;
  const samples = () =>
    Array.from(text.matchAll(/"time(?:stamp)?"\s*:\s*"([^"\n]*)/g), (found) => found[1]);
  const times = looseTimes
    ? new (await import('./times.js')).TimeReader(options, samples)
    : undefined;
  const mark = options.decimal && (options.decimal === 'comma' ? ',' : '.');

  const tidy = (event: unknown): void => {
    if (!isObject(event)) return;
    for (const [field, value] of Object.entries(event)) {
      if (field === 'events' && Array.isArray(value)) value.forEach(tidy);
      if (field === 'values' && Array.isArray(value)) value.forEach(tidy);
      if (typeof value !== 'string' && typeof value !== 'number') continue;
      const given = String(value).trim();
      if (field === 'circuit') event.circuit = given;
      else if (field === 'inService') event.inService = booleanOf(given) ?? value;
      else if (field === 'time' || (field === 'timestamp' && (event.time ?? '') === '')) {
        event[field] =
          given === '' ? null : ZONED_TIME.test(given) ? given : (times?.read(given) ?? value);
      } else if (NUMERIC.has(field) && typeof value === 'string') {
        const number = readNumber(given, mark, (seen) => (seen === '.' ? seen : undefined));
        event[field] = Number.isFinite(number) ? number : given === '' ? null : value;
      }
    }
  };
  const tidied = (event: EventText): EventText => {
    const loose = LOOSE_TIME.test(event.text) || LOOSE_VALUE.test(event.text);
    if (!loose || event.text.length > limits.scanBytes) return event;
    try {
      const value: unknown = JSON.parse(event.text, finiteOnly);
      if (nestsTooDeep(value)) return event;
      tidy(value);
      return { text: JSON.stringify(value), line: event.line };
    } catch (error) {
      // What cannot be parsed is for the router to refuse in its own words.
      return error instanceof InputError ? { ...event, fault: error.message } : event;
    }
  };
  return (function* () {
    for (const event of events) yield tidied(event);
  })();
}

/** Written out again, `1e999` would turn into a harmless null. */
function finiteOnly(_: string, value: unknown): unknown {
  if (value === Infinity || value === -Infinity) throw new RangeError('not finite');
  return value;
}

function split(text: string, lineByLine: boolean): Iterable<EventText> {
  const start = text.search(/\S/);
  const indented = /^\{\s*\n/.test(text.slice(start, start + 200));
  // Indented objects one after another, as `jq` prints them, are an array without its commas.
  if (indented && /^\}\s*^\{/m.test(text)) {
    return splitEvents(`[${text.replace(/^\}(?=\s*^\{)/gm, '},')}]`);
  }
  if (!lineByLine) return splitEvents(text);
  if (text[start] !== '[' && !/^\{(\s*|.*[[{,][ \t]*)\n/.test(text.slice(start, start + 4096)))
    return splitLines(text);
  try {
    return splitEvents(text);
  } catch (error) {
    // One bad first line does not spoil the rest, but a broken document must not be read by lines.
    if (indented || /^\[\s*(\n|\{.*,\s*\n)/.test(text.slice(start, start + 4096))) throw error;
    return splitLines(text);
  }
}
