import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Entry } from 'yauzl';
import { FileError, messageOf, quote } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { readBytes, unpackedLimit } from './bytes.js';

/** The files of a folder or of a zip archive. All that is read from one counts against one limit. */
export interface FileSet {
  kind: 'folder' | 'zip';
  /** As messages name it. */
  path: string;
  /** A folder's own entries, sorted; or every path in an archive. */
  names: string[];
  read(name: string): Promise<Buffer>;
}

export async function openFolder(path: string): Promise<FileSet> {
  const names = await readdir(path).catch((error: unknown) => {
    throw new FileError({ file: path }, `cannot be read: ${messageOf(error)}`);
  });
  let bytesLeft: number = limits.gridFileBytes;
  return {
    kind: 'folder',
    path,
    // Office keeps a lock file beside an open workbook.
    names: names.filter((name) => !/^(\.|~\$)/.test(name)).sort(),
    async read(name) {
      const bytes = await readBytes(join(path, name), limits.gridFileBytes);
      if ((bytesLeft -= bytes.length) >= 0) return bytes;
      const reason = `its tables are over the limit of ${limits.gridFileBytes} bytes`;
      throw new FileError({ file: path }, reason);
    },
  };
}

export async function openZip(file: string, bytes: Buffer): Promise<FileSet> {
  const damaged = (error: unknown) => {
    throw new FileError({ file }, `the workbook is damaged: ${messageOf(error)}`);
  };
  const { fromBufferPromise } = await import('yauzl');
  const zip = await fromBufferPromise(bytes).catch(damaged);
  if (zip.entryCount > limits.workbookParts) {
    throw new FileError({ file }, `over the limit of ${limits.workbookParts} parts`);
  }
  const entries = new Map<string, Entry>();
  try {
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entry);
  } catch (error) {
    damaged(error);
  }
  const limit = unpackedLimit(bytes.length, limits.gridFileBytes);
  let unpacked = 0;
  return {
    kind: 'zip',
    path: file,
    names: [...entries.keys()],
    async read(name) {
      const entry = entries.get(name);
      if (entry === undefined) throw new FileError({ file }, `it lacks ${quote(name)}`);
      // yauzl fails as soon as an entry outgrows the size that it declares.
      if ((unpacked += entry.uncompressedSize) > limit) {
        const reason = `it unpacks to over the limit of ${limit.toLocaleString('en-US')} bytes`;
        throw new FileError({ file }, reason);
      }
      return zip.openReadStreamPromise(entry).then(buffer).catch(damaged);
    },
  };
}
