// JSON.parse tells no places, so jsonc-parser walks a text once something is known to be wrong.
import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { quote, type FileError } from '../../grid/errors.js';
import type { JsonPath } from '../../grid/serialized-graph.js';
import type { Source } from './source.js';

const NAME = 'a name in double quotes';
const VALUE = 'a value';
const END = 'the end of the file';
const ESCAPE_OR_CONTROL = /\\(["\\/bfnrt]|u[\da-fA-F]{4})?|[^ -\uffff]/g;

/** Loaded on demand, so that a sound file does not wait for it. */
const jsonc = () => createRequire(import.meta.url)('jsonc-parser') as typeof Jsonc;

/** The offset of the value at `path` in valid JSON, or of its nearest ancestor that exists. */
export function findInJson(source: Source, path: JsonPath): number {
  let found = 0;
  const enter = (offset: number, pathHere: () => JsonPath) => {
    const onPath = pathHere().every((step, depth) => step === path[depth]);
    if (onPath) found = offset;
    return onPath;
  };
  walk(source, {
    onObjectBegin: (offset, _length, _line, _column, here) => enter(offset, here),
    onArrayBegin: (offset, _length, _line, _column, here) => enter(offset, here),
    onLiteralValue: (_value, offset, _length, _line, _column, here) => enter(offset, here),
    // Without these, the library never resumes after a value that it was told to pass over.
    onObjectEnd() {},
    onArrayEnd() {},
  });
  return found;
}

/** Throws the first syntax error of a JSON text, with its line and column. */
export function checkJsonSyntax(source: Source): void {
  // The library's error codes do not say what should stand in place of an unknown word.
  let expected = VALUE;
  const closers: string[] = [];
  const open = (closer: string) => {
    closers.push(closer);
    expectMember();
  };
  const expectMember = () => void (expected = closers.at(-1) === '}' ? NAME : VALUE);
  const endValue = () => void (expected = closers.length ? `"," or "${closers.at(-1)}"` : END);
  const close = (offset: number) => {
    if (source.text[offset] !== closers.at(-1)) return;
    closers.pop();
    endValue();
  };
  walk(source, {
    onObjectBegin: () => open('}'),
    onArrayBegin: () => open(']'),
    onObjectEnd: close,
    onArrayEnd: close,
    onObjectProperty: () => void (expected = '":"'),
    onSeparator: (separator) => (separator === ':' ? void (expected = VALUE) : expectMember()),
    onLiteralValue: endValue,
    onError(_code, offset, length) {
      const inString = source.text[offset] === '"' && (expected === NAME || expected === VALUE);
      throw inString ? stringError(source, offset, length) : unexpected(source, expected, offset);
    },
  });
}

function walk({ text }: Source, visitor: Jsonc.JSONVisitor): void {
  try {
    jsonc().visit(text, visitor, { disallowComments: true });
  } catch (error) {
    // The library recurses, so thousands of nested brackets end the walk early.
    if (!(error instanceof RangeError)) throw error;
  }
}

function stringError(source: Source, start: number, length: number): FileError {
  const token = source.text.slice(start, start + length);
  for (const { 0: found, index } of token.matchAll(ESCAPE_OR_CONTROL)) {
    if (found.length > 1) continue;
    const escape = found === '\\' ? 'such as \\\\ or \\n' : 'in place of a control character';
    return unexpected(source, `an escape ${escape}`, start + index);
  }
  return source.syntaxFault('not valid JSON: this quote is not closed', start);
}

function unexpected(source: Source, expected: string, at: number): FileError {
  const { text } = source;
  const [rest] = text.slice(at, at + 24).split('\n');
  const seen = at < text.length ? quote(rest) : END;
  const offset = Math.min(at, text.trimEnd().length);
  return source.syntaxFault(`not valid JSON: expected ${expected}, but found ${seen}`, offset);
}
