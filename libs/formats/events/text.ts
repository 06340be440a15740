import { InputError, messageOf } from '../../grid/errors.js';

/** One event as it was written, so that the router judges the producer's own text. */
export interface EventText {
  text: string;
  line: number;
  /** Why the reader could not convert it. The router rejects such a text, but cannot say why. */
  fault?: string;
}

/**
 * Splits one JSON object, a JSON array or JSON Lines into events. A text that is none of these is
 * refused whole, so that the lines of a broken, indented batch cannot pass as events of their own.
 */
export function splitEvents(text: string): Iterable<EventText> {
  const start = text.search(/\S/);
  if (start < 0) return [];
  const fault = syntaxFault(text);
  if (fault === undefined) {
    if (text[start] === '[') return arrayItems(text, start);
    return [{ text: text.trim(), line: text.slice(0, start).split('\n').length }];
  }
  const [first] = splitLines(text);
  const opensDocument = /^\[|[[{,]$/.test(first.text);
  if (opensDocument || !text.trim().includes('\n'))
    throw new InputError(`not valid JSON: ${fault}`);
  return splitLines(text);
}

function syntaxFault(text: string): string | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    const message = messageOf(error);
    const position = /at position (\d+)$/.exec(message);
    if (position === null) return message;
    return `${message} (line ${text.slice(0, Number(position[1])).split('\n').length})`;
  }
}

/** One event to a line, whatever each line holds. */
export function* splitLines(text: string): Generator<EventText> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const newline = text.indexOf('\n', start);
    const end = newline < 0 ? text.length : newline;
    const content = text.slice(start, end).trim();
    if (content !== '') yield { text: content, line };
    start = end + 1;
  }
}

/** `text` is known to be a valid JSON array that opens at `start`. */
function* arrayItems(text: string, start: number): Generator<EventText> {
  let line = text.slice(0, start).split('\n').length;
  let item: { start: number; line: number } | undefined;
  let depth = 0;
  for (let at = start + 1; depth >= 0; at++) {
    const character = text[at];
    if (character === '\n') line++;
    if (character <= ' ') continue;
    if (depth === 0 && (character === ',' || character === ']')) {
      if (item) yield { text: text.slice(item.start, at).trimEnd(), line: item.line };
      item = undefined;
    } else {
      item ??= { start: at, line };
    }
    if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
    else if (character === '"') while (text[++at] !== '"') if (text[at] === '\\') at++;
  }
}
