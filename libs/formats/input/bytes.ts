// Gets the bytes of an input, within a limit.
import { open } from 'node:fs/promises';
import { parse } from 'node:path';
import { FileError, messageOf } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { figure } from '../output/text.js';

const CHUNK_BYTES = 1 << 20;

const SYSTEM_FAULTS: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission to read it is denied',
  ENAMETOOLONG: 'the name is too long',
};

/** How messages name an input. */
export function inputName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** A file's name without its folder and any `.gz`. The extension is in lower case. */
export function nameParts(path: string): { stem: string; extension: string } {
  const { name, ext } = parse(path.replace(/\.gz$/i, ''));
  return { stem: name, extension: ext.toLowerCase() };
}

export const isZip = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === 'PK\x03\x04';

/** The most that compressed input of this size may unpack to. */
export function unpackedLimit(packedBytes: number, maxBytes: number): number {
  return Math.min(
    maxBytes,
    Math.max(limits.unpackedFloorBytes, limits.unpackedRatio * packedBytes),
  );
}

/** The bytes of a file, or of standard input for `-`, unpacked if they are gzip. */
export async function readBytes(path: string, maxBytes: number): Promise<Buffer> {
  const file = inputName(path);
  let bytes: Buffer | undefined;
  try {
    bytes = await (path === '-' ? collect(process.stdin, maxBytes) : readFile(path, maxBytes));
  } catch (error) {
    const fault = SYSTEM_FAULTS[(error as NodeJS.ErrnoException).code ?? ''];
    throw new FileError({ file }, fault ?? `cannot be read: ${messageOf(error)}`);
  }
  if (bytes === undefined) {
    throw new FileError({ file }, `over the limit of ${figure(maxBytes)} bytes`);
  }
  return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzip(bytes, file, maxBytes) : bytes;
}

async function gunzip(bytes: Buffer, file: string, maxBytes: number): Promise<Buffer> {
  const { gunzipSync } = await import('node:zlib');
  const maxOutputLength = unpackedLimit(bytes.length, maxBytes);
  try {
    return gunzipSync(bytes, { maxOutputLength, chunkSize: CHUNK_BYTES });
  } catch (error) {
    const reason =
      (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE'
        ? `it unpacks to over the limit of ${figure(maxOutputLength)} bytes`
        : `the gzip data is damaged: ${messageOf(error)}`;
    throw new FileError({ file }, reason);
  }
}

/** Undefined if the file is over `maxBytes`. */
async function readFile(path: string, maxBytes: number): Promise<Buffer | undefined> {
  const handle = await open(path);
  try {
    const stats = await handle.stat();
    if (stats.isFile()) return stats.size > maxBytes ? undefined : await handle.readFile();
    // A pipe has no size to check beforehand.
    const stream = handle.createReadStream({ autoClose: false, highWaterMark: CHUNK_BYTES });
    return await collect(stream, maxBytes);
  } finally {
    await handle.close();
  }
}

async function collect(
  stream: AsyncIterable<Buffer>,
  maxBytes: number,
): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}
