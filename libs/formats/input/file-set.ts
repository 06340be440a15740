import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Entry, ZipFile } from 'yauzl';
import { FileError, messageOf, quote } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { figure } from '../output/text.js';
import { nameParts, readBytes, unpackedLimit } from './bytes.js';

/** The files of a folder or of a zip archive. It shares its limits with all that is nested in it. */
export interface FileSet {
  kind: 'folder' | 'zip';
  /** As messages name it. */
  path: string;
  /** A folder's own entries, sorted; or every path in an archive. */
  names: string[];
  read(name: string): Promise<Buffer>;
  /** As `read`, in pieces. */
  stream(name: string): AsyncIterable<Buffer>;
  /** The folder or zip archive of that name; undefined for any other file. */
  open(name: string): Promise<FileSet | undefined>;
}

const CHUNK_BYTES = 1 << 18;
const DEFLATE = 8;

/** What may still be taken from an outermost folder or archive. A file counts once. */
class Allowance {
  private readonly counted = new Set<string>();
  private bytes = 0;
  private files = 0;

  constructor(
    private readonly file: string,
    private readonly maxBytes: number,
    private readonly outer?: Allowance,
  ) {}

  takeBytes(path: string, bytes: number): void {
    if (this.counted.has(path)) return;
    this.counted.add(path);
    if ((this.bytes += bytes) > this.maxBytes) {
      const reason = `it unpacks to over the limit of ${figure(this.maxBytes)} bytes`;
      throw new FileError({ file: this.file }, reason);
    }
    this.outer?.takeBytes(path, bytes);
  }

  takeFiles(path: string, files: number): void {
    if (this.outer) return this.outer.takeFiles(path, files);
    if (this.counted.has(`${path}/`)) return;
    this.counted.add(`${path}/`);
    if ((this.files += files) <= limits.archiveFiles) return;
    const reason = `it holds over the limit of ${figure(limits.archiveFiles)} files`;
    throw new FileError({ file: this.file }, reason);
  }
}

export function openFolder(path: string): Promise<FileSet> {
  return folderSet(path, new Allowance(path, limits.gridFileBytes));
}

export function openZip(file: string, bytes: Buffer): Promise<FileSet> {
  return zipSet(file, bytes);
}

async function folderSet(path: string, allowance: Allowance): Promise<FileSet> {
  const unreadable = (file: string) => (error: unknown) => {
    throw new FileError({ file }, `cannot be read: ${messageOf(error)}`);
  };
  const names = await readdir(path).catch(unreadable(path));
  const read = async (name: string) => {
    const bytes = await readBytes(join(path, name), limits.gridFileBytes);
    allowance.takeBytes(join(path, name), bytes.length);
    return bytes;
  };
  return {
    kind: 'folder',
    path,
    // Office keeps a lock file beside an open workbook.
    names: names.filter((name) => !/^(\.|~\$)/.test(name)).sort(),
    read,
    async *stream(name) {
      if (/\.gz$/i.test(name)) {
        yield* inPieces(await read(name));
        return;
      }
      const file = join(path, name);
      allowance.takeBytes(file, (await stat(file).catch(unreadable(file))).size);
      yield* guarded(createReadStream(file, { highWaterMark: CHUNK_BYTES }), unreadable(file));
    },
    async open(name) {
      const file = join(path, name);
      if ((await stat(file).catch(() => undefined))?.isDirectory()) {
        const folder = await folderSet(file, allowance);
        allowance.takeFiles(file, folder.names.length);
        return folder;
      }
      return isZipName(name) ? zipSet(file, await read(name), allowance) : undefined;
    },
  };
}

async function zipSet(file: string, bytes: Buffer, outer?: Allowance): Promise<FileSet> {
  const what = nameParts(file).extension.startsWith('.xls') ? 'workbook' : 'zip archive';
  const damaged = (error: unknown) => {
    throw new FileError({ file }, `the ${what} is damaged: ${messageOf(error)}`);
  };
  const allowance = new Allowance(file, unpackedLimit(bytes.length, limits.gridFileBytes), outer);
  const { fromBufferPromise } = await import('yauzl');
  const zip = await fromBufferPromise(bytes).catch(damaged);
  allowance.takeFiles(file, zip.entryCount);
  const entries = new Map<string, Entry>();
  try {
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entry);
  } catch (error) {
    damaged(error);
  }
  async function* stream(name: string): AsyncIterable<Buffer> {
    const entry = entries.get(name);
    if (entry === undefined) throw new FileError({ file }, `it lacks ${quote(name)}`);
    allowance.takeBytes(`${file}/${name}`, entry.uncompressedSize);
    yield* guarded(unpack(zip, entry), damaged);
  }
  const read = (name: string) => buffer(stream(name));
  return {
    kind: 'zip',
    path: file,
    names: [...entries.keys()],
    read,
    stream,
    open: async (name) =>
      isZipName(name) ? zipSet(`${file}/${name}`, await read(name), allowance) : undefined,
  };
}

/** yauzl would inflate in pieces of 16 KiB, which is slow, and would not verify the checksum. */
async function* unpack(zip: ZipFile, entry: Entry): AsyncIterable<Buffer> {
  const { crc32, createInflateRaw } = await import('node:zlib');
  let pieces: AsyncIterable<Buffer>;
  if (entry.compressionMethod === DEFLATE && !entry.isEncrypted()) {
    const packed = await buffer(await zip.openReadStreamPromise(entry, { decodeFileData: false }));
    pieces = createInflateRaw({ chunkSize: CHUNK_BYTES }).end(packed);
  } else {
    pieces = await zip.openReadStreamPromise(entry);
  }
  let [size, checksum] = [0, 0];
  for await (const piece of pieces) {
    if ((size += piece.length) > entry.uncompressedSize) break;
    checksum = crc32(piece, checksum);
    yield piece;
  }
  if (size !== entry.uncompressedSize || checksum !== entry.crc32) {
    throw new Error(
      `${quote(entry.fileName)} does not have the size and checksum that it declares`,
    );
  }
}

const isZipName = (name: string) => /\.zip$/i.test(name);

async function* guarded(
  chunks: AsyncIterable<Buffer>,
  fail: (error: unknown) => never,
): AsyncIterable<Buffer> {
  try {
    yield* chunks;
  } catch (error) {
    fail(error);
  }
}

export function* inPieces(bytes: Buffer): Iterable<Buffer> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}
