// The Graph Modelling Language: nested lists of `key value`.
import type { Attributes } from '../../grid/attributes.js';
import { quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { isObject } from '../../grid/json.js';
import { limits } from '../../grid/limits.js';
import { GraphDraft } from '../graph-draft.js';
import type { Source } from '../input/source.js';
import { plainNumber } from '../input/values.js';

const KEY = /[A-Za-z_][\w.-]*/y;
const WORD = /[^\s[\]"]+/y;
const ID_KEYS = ['id', 'source', 'target'];
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export function parseGml(source: Source): Grid {
  const scanner = new Scanner(source);
  let draft: GraphDraft | undefined;
  scanner.pairs(undefined, (key, offset) => {
    if (key !== 'graph') return void scanner.value(1);
    if (draft) throw source.syntaxFault('a second graph; a file can hold only one', offset);
    draft = readGraph(scanner, new GraphDraft(source));
  });
  if (draft === undefined) throw source.fault('not GML: there is no "graph [ … ]"');
  return draft.finish();
}

function readGraph(scanner: Scanner, draft: GraphDraft): GraphDraft {
  scanner.pairs(scanner.open(), (key, offset) => {
    if (key === 'node') {
      const { id, ...attributes } = scanner.list(1, ['id']);
      if (isObject(attributes.graphics)) {
        attributes.x ??= attributes.graphics.x;
        attributes.y ??= attributes.graphics.y;
      }
      draft.addNode(id as string | undefined, attributes, offset);
    } else if (key === 'edge') {
      const { id, source, target, ...attributes } = scanner.list(1, ID_KEYS);
      const ends = { id, source, target } as Record<string, string | undefined>;
      draft.addEdge({ ...ends, attributes, offset });
    } else {
      const value = scanner.value(1);
      if (key === 'directed' && value === 1) draft.markDirected();
      if (key !== 'directed' && key !== 'multigraph') draft.attributes[key] = value;
    }
  });
  return draft;
}

class Scanner {
  private at = 0;

  constructor(private readonly source: Source) {}

  /** Visits each key up to the end of the list opened at `openedAt`. The visitor reads the value. */
  pairs(openedAt: number | undefined, visit: (key: string, offset: number) => void): void {
    for (;;) {
      const next = this.next();
      if (openedAt === undefined ? next === '' : next === ']') return void this.at++;
      if (next === '') throw this.source.syntaxFault('this "[" is not closed', openedAt!);
      const offset = this.at;
      visit(this.match(KEY, 'a key'), offset);
    }
  }

  open(): number {
    if (this.next() !== '[') throw this.unexpected('"["');
    return this.at++;
  }

  /** A repeated key makes an array. The values of `idKeys` stay as typed. */
  list(depth: number, idKeys: string[] = []): Attributes {
    const openedAt = this.open();
    if (depth > limits.nestingDepth) {
      throw this.source.syntaxFault(`lists nest deeper than ${limits.nestingDepth}`, openedAt);
    }
    const values = new Map<string, unknown>();
    this.pairs(openedAt, (key, offset) => {
      const isId = idKeys.includes(key);
      const value = isId ? this.text() : this.value(depth + 1);
      const earlier = values.get(key);
      if (earlier === undefined) values.set(key, value);
      else if (isId) throw this.source.syntaxFault(`${quote(key)} is given twice`, offset);
      else if (Array.isArray(earlier)) earlier.push(value);
      else values.set(key, [earlier, value]);
    });
    return Object.fromEntries(values);
  }

  value(depth: number): unknown {
    const next = this.next();
    if (next === '[') return this.list(depth);
    const text = this.text();
    const number = next === '"' ? NaN : plainNumber(text);
    return Number.isFinite(number) ? number : text;
  }

  private text(): string {
    if (this.next() !== '"') return this.match(WORD, 'a value');
    const start = this.at;
    const end = this.source.text.indexOf('"', start + 1);
    if (end < 0) throw this.source.syntaxFault('this quote is not closed', start);
    this.at = end + 1;
    return unescaped(this.source.text.slice(start + 1, end));
  }

  /** The next character that is neither blank nor in a comment. */
  private next(): string {
    const { text } = this.source;
    for (; this.at < text.length; this.at++) {
      const char = text[this.at];
      if (char === '#') {
        this.at = text.indexOf('\n', this.at);
        if (this.at < 0) this.at = text.length;
      } else if (char > ' ' && char !== '\xa0') return char;
    }
    return '';
  }

  private match(pattern: RegExp, expected: string): string {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source.text);
    if (found === null) throw this.unexpected(expected);
    this.at = pattern.lastIndex;
    return found[0];
  }

  private unexpected(expected: string): Error {
    const [rest] = this.source.text.slice(this.at, this.at + 24).split('\n');
    const seen = rest === '' ? 'the end of the file' : quote(rest);
    return this.source.syntaxFault(`expected ${expected}, but found ${seen}`, this.at);
  }
}

function unescaped(text: string): string {
  return text.replace(/&(#\d{1,7}|#x[\da-f]{1,6}|amp|lt|gt|quot|apos);/g, (all, name: string) => {
    if (name[0] !== '#') return ENTITIES[name];
    const code = Number(name.replace('#', '0'));
    return code <= 0x10ffff ? String.fromCodePoint(code) : all;
  });
}
