import { quote, type FileError } from '../../../grid/errors.js';
import type { Source } from '../../input/source.js';

const NAME = /[A-Za-z]\w*/y;
/** In `1./x` and `1...` the point is not the number's. */
const NUMBER = /(\d+(\.(?![*/^']|\.\.)\d*)?|\.\d+)([eEdD][+-]?\d+)?(?!\w)/y;
const BLOCK_COMMENT_MARK = /^[ \t]*%([{}])[ \t]*$/gm;

/** A position in MATLAB text. There are no tokens, as blanks mean more inside brackets. */
export class Scanner {
  at = 0;
  readonly text: string;

  constructor(readonly source: Source) {
    this.text = source.text;
  }

  /** Empty at the end of the file. */
  peek(ahead = 0): string {
    return this.text.charAt(this.at + ahead);
  }

  take(expected: string): boolean {
    if (!this.text.startsWith(expected, this.at)) return false;
    this.at += expected.length;
    return true;
  }

  expect(expected: string): void {
    this.skipBlanks();
    if (!this.take(expected)) throw this.unexpected(`"${expected}"`);
  }

  /** Takes what a sticky pattern matches here. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    if (found !== undefined) this.at += found.length;
    return found;
  }

  name(): string | undefined {
    return this.match(NAME);
  }

  expectName(): string {
    this.skipBlanks();
    const name = this.name();
    if (name === undefined) throw this.unexpected('a name');
    return name;
  }

  number(): number | undefined {
    const digits = this.match(NUMBER);
    return digits === undefined ? undefined : Number(digits.replace(/d/i, 'e'));
  }

  /** Text in single or double quotes, in which a doubled quote stands for one. */
  string(): string | undefined {
    const mark = this.peek();
    if (mark !== "'" && mark !== '"') return undefined;
    const start = this.at;
    for (this.at++; this.peek() !== '\n' && this.peek() !== ''; this.at++) {
      if (this.peek() !== mark) continue;
      this.at++;
      if (this.peek() === mark) continue;
      return this.text.slice(start + 1, this.at - 1).replaceAll(mark + mark, mark);
    }
    throw this.source.syntaxFault('this quote is not closed', start);
  }

  /** Passes blanks, comments and `...` continuations, but not a line's end. True if it moved. */
  skipBlanks(): boolean {
    const start = this.at;
    for (;;) {
      const char = this.peek();
      if (char === ' ' || char === '\t' || char === '\u00a0') this.at++;
      else if (char === '%' || char === '#') this.skipComment();
      else if (char === '.' && this.take('...')) this.at = this.lineEnd() + 1;
      else return this.at > start;
    }
  }

  unexpected(expected: string): FileError {
    const rest = this.text.slice(this.at, Math.min(this.lineEnd(), this.at + 24)).trimEnd();
    const end = this.at < this.text.length ? 'the end of the line' : 'the end of the file';
    const found = rest === '' ? end : quote(rest);
    return this.source.syntaxFault(`expected ${expected}, but found ${found}`, this.at);
  }

  private lineEnd(): number {
    const end = this.text.indexOf('\n', this.at);
    return end < 0 ? this.text.length : end;
  }

  private skipComment(): void {
    const { text, at } = this;
    const end = this.lineEnd();
    this.at = end;
    if (text[at + 1] !== '{') return;
    const lineStart = text.lastIndexOf('\n', at) + 1;
    if (!/^[ \t]*%\{[ \t]*$/.test(text.slice(lineStart, end))) return;

    BLOCK_COMMENT_MARK.lastIndex = end;
    for (let depth = 1; depth > 0;) {
      const mark = BLOCK_COMMENT_MARK.exec(text);
      if (!mark) throw this.source.fault('this block comment is not closed', at);
      depth += mark[1] === '{' ? 1 : -1;
    }
    this.at = BLOCK_COMMENT_MARK.lastIndex;
  }
}
