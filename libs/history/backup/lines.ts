// A backup is gzipped JSON Lines of these shapes, in this order. They are stored data.
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, messageOf } from '../../grid/errors.js';
import { FORMAT_VERSION } from '../../log/format.js';
import type { Origin } from '../../log/origin.js';
import type { LogRecord, Topic } from '../../log/ports.js';
import type { StagePlace } from '../../log/snapshots/index-entry.js';

export interface BackupHeader {
  type: 'gridwarden-backup';
  format: number;
  time: string;
  /** It holds at least the events up to this one. */
  seq: number;
  origin: Origin;
  stages: Record<string, StagePlace>;
}

export type BackupLine =
  | BackupHeader
  | { type: 'records'; topic: Topic; partition: number; records: LogRecord[] }
  | { type: 'state'; stage: string; block: string }
  | { type: 'end'; records: number };

export interface BackupAccount {
  time: string;
  seq: number;
  records: number;
}

async function* textLines(path: string): AsyncGenerator<string> {
  const text = pipeline(createReadStream(path), createGunzip(), () => {}).setEncoding('utf8');
  let line = '';
  for await (const chunk of text as AsyncIterable<string>) {
    const [first, ...rest] = chunk.split('\n');
    line += first;
    for (const next of rest) {
      yield line;
      line = next;
    }
  }
}

export async function* backupLines(path: string): AsyncGenerator<BackupLine> {
  try {
    for await (const line of textLines(path)) yield JSON.parse(line) as BackupLine;
  } catch (error) {
    const { code = '', syscall } = error as NodeJS.ErrnoException;
    if (syscall) throw new InputError(`cannot read ${path}: ${messageOf(error)}`);
    const cause = code === 'Z_BUF_ERROR' ? 'is cut short' : 'is damaged, or is no backup';
    throw new InputError(`${path} ${cause} (${messageOf(error)})`);
  }
}

/** Reads a backup through, which checks gzip's checksum too. */
export async function verifyBackup(path: string): Promise<BackupHeader & BackupAccount> {
  let [header, last]: (BackupLine | undefined)[] = [];
  let records = 0;
  for await (const line of backupLines(path)) {
    header ??= line;
    if (header?.type !== 'gridwarden-backup') throw new InputError(`${path} is no backup`);
    if (header.format > FORMAT_VERSION) {
      throw new InputError(
        `${path} is of format ${header.format}, and this release reads format ${FORMAT_VERSION}; upgrade gridwarden`,
      );
    }
    if (line.type === 'records') records += line.records.length;
    last = line;
  }
  if (last?.type !== 'end' || last.records !== records)
    throw new InputError(`${path} is cut short`);
  return { ...header, records };
}
