import { quote } from '../../grid/errors.js';
import type { JsonPath } from '../../grid/serialized-graph.js';
import type { Source } from './source.js';

const BLANKS = /[ \t\n]*/y;
const LITERAL = /(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false|null)(?![\w.])/y;
const ESCAPE = /\\(["\\/bfnrt]|u[\da-fA-F]{4})/y;

/**
 * The offset of the value at `path`, or of its nearest ancestor that exists. Throws at the first
 * syntax error. JSON.parse tells neither, so this walk runs once something is known to be wrong.
 */
export function findInJson(source: Source, path: JsonPath): number {
  const { text } = source;
  /** The key or index being read in each open object or array. */
  const trail: JsonPath = [];
  let found = 0;
  let at = 0;

  const match = (pattern: RegExp) => {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  };
  const next = () => {
    match(BLANKS);
    return text.charAt(at);
  };
  const take = (char: string) => next() === char && ++at > 0;
  const unexpected = (expected: string) => {
    const [rest] = text.slice(at, at + 24).split('\n');
    const seen = at < text.length ? quote(rest) : 'the end of the file';
    const offset = Math.min(at, text.trimEnd().length);
    return source.syntaxFault(`not valid JSON: expected ${expected}, but found ${seen}`, offset);
  };
  const skipString = () => {
    const start = at++;
    while (text[at] !== '"') {
      if (at >= text.length || text[at] === '\n') {
        throw source.syntaxFault('not valid JSON: this quote is not closed', start);
      }
      if (text[at] < ' ') throw unexpected('an escape in place of a control character');
      if (text[at] !== '\\') at++;
      else if (!match(ESCAPE)) throw unexpected('an escape such as \\\\ or \\n');
    }
    at++;
  };
  const key = () => {
    if (next() !== '"') throw unexpected('a name in double quotes');
    const start = at;
    skipString();
    const name = JSON.parse(text.slice(start, at)) as string;
    if (!take(':')) throw unexpected('":"');
    return name;
  };

  for (;;) {
    const char = next();
    if (trail.length <= path.length && trail.every((step, depth) => step === path[depth])) {
      found = at;
    }
    if (take('{')) {
      if (!take('}')) {
        trail.push(key());
        continue;
      }
    } else if (take('[')) {
      if (!take(']')) {
        trail.push(0);
        continue;
      }
    } else if (char === '"') skipString();
    else if (!match(LITERAL)) throw unexpected('a value');

    // A value has ended: close what ends with it, then step to the next member.
    for (;;) {
      const step = trail.pop();
      if (step === undefined) {
        if (next() !== '') throw unexpected('the end of the file');
        return found;
      }
      if (take(',')) {
        trail.push(typeof step === 'number' ? step + 1 : key());
        break;
      }
      const closer = typeof step === 'number' ? ']' : '}';
      if (!take(closer)) throw unexpected(`"," or "${closer}"`);
    }
  }
}
