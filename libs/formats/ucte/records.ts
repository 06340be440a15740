// A UCTE-DEF file as blocks of fixed-column records.
import { quote, type FileError } from '../../grid/errors.js';
import type { Source } from '../input/source.js';
import { plainNumber } from '../input/values.js';

/** The first and the last column, counted from 1 as the format's definition does. */
export type Columns = readonly [first: number, last: number];

export class UcteRecord {
  constructor(
    private readonly source: Source,
    private readonly line: string,
    readonly offset: number,
  ) {}

  /** A branch's two nodes and its order code. */
  get branchId(): string {
    return this.line.slice(0, 19);
  }

  raw([first, last]: Columns): string {
    return this.line.slice(first - 1, last);
  }

  text(columns: Columns): string {
    return this.raw(columns).trim();
  }

  fault(reason: string, columns: Columns = [1, 1]): FileError {
    return this.source.syntaxFault(
      reason,
      this.offset + Math.min(columns[0] - 1, this.line.length),
    );
  }

  optionalNumber(what: string, columns: Columns): number | undefined {
    const text = this.text(columns);
    if (text === '') return undefined;
    const value = plainNumber(text);
    if (Number.isFinite(value)) return value;
    throw this.fault(
      `${what} in columns ${columns.join('-')} must be a number, not ${quote(text)}`,
      columns,
    );
  }

  /** Required, unless there is a value for its absence. */
  number(what: string, columns: Columns, absent?: number): number {
    const value = this.optionalNumber(what, columns) ?? absent;
    if (value !== undefined) return value;
    throw this.fault(`${what} is missing from columns ${columns.join('-')}`, columns);
  }
}

const BLOCKS = ['N', 'L', 'T', 'R', 'TT', 'E'] as const;
const VERSIONS = ['2003.09.01', '2007.05.01'];

export type Blocks = Record<(typeof BLOCKS)[number], UcteRecord[]>;

export function readBlocks(source: Source): { version: string | undefined; blocks: Blocks } {
  const blocks: Blocks = { N: [], L: [], T: [], R: [], TT: [], E: [] };
  let version: string | undefined;
  let block: UcteRecord[] | 'comment' | undefined;
  let offset = 0;
  for (const line of source.text.split('\n')) {
    const record = new UcteRecord(source, line, offset);
    offset += line.length + 1;
    if (line.startsWith('##C')) {
      if (block === undefined) version = /\d{4}\.\d\d\.\d\d/.exec(line)?.[0];
      if (version !== undefined && !VERSIONS.includes(version)) {
        throw record.fault(`unknown UCTE-DEF version ${version}; supply ${VERSIONS.join(' or ')}`);
      }
      block = 'comment';
    } else if (line.startsWith('##Z')) {
      block = blocks.N;
    } else if (line.startsWith('##')) {
      const name = BLOCKS.find((known) => known === /^##(\w*)/.exec(line)![1]);
      if (name === undefined) throw record.fault(`unknown block ${quote(line.trim())}`);
      block = blocks[name];
    } else if (block !== 'comment' && line.trim() !== '') {
      if (block === undefined)
        throw record.fault('a UCTE-DEF file starts with a block such as ##C or ##N');
      block.push(record);
    }
  }
  return { version, blocks };
}
