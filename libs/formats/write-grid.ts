import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { FileError } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { csvFiles, linesCsvText } from './tables/write.js';
import { edgeListText } from './edge-list/write.js';
import { geoJsonText } from './geojson/write.js';
import { graphMlText } from './graphml/write.js';
import { nativeJsonText } from './json/write.js';

export type OutputFormat = 'json' | 'edges' | 'csv' | 'graphml' | 'geojson';

export interface WriteOptions {
  /** In place of the one that the extension implies. */
  format?: OutputFormat;
  /** Told of what the format cannot hold. */
  warn?: (message: string) => void;
}

type Writer = (grid: Grid, warn: (message: string) => void) => Iterable<string>;

const FORMATS: Record<OutputFormat, { extensions: string[]; text: Writer }> = {
  json: { extensions: ['.json'], text: nativeJsonText },
  edges: { extensions: ['.txt', '.edges', '.edgelist', '.el'], text: edgeListText },
  csv: { extensions: ['.csv', ''], text: linesCsvText },
  graphml: { extensions: ['.graphml'], text: graphMlText },
  geojson: { extensions: ['.geojson'], text: geoJsonText },
};

const CHUNK_CHARS = 256 * 1024;

const SYSTEM_FAULTS: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EEXIST: 'it is a file, not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'the name is too long',
};

const extensionOf = (path: string) =>
  path.endsWith('/') ? '' : extname(path.replace(/\.gz$/i, '')).toLowerCase();

/** The format that a path implies. Call it early, to refuse a bad name before long work. */
export function outputFormat(path: string): OutputFormat {
  if (path === '-') return 'json';
  const extension = extensionOf(path);
  const found = Object.entries(FORMATS).find(([, f]) => f.extensions.includes(extension));
  if (found) return found[0] as OutputFormat;
  const choices = '.json, .csv, .graphml, .geojson, .txt for an edge list, or a folder for tables';
  throw new FileError({ file: path }, `cannot write ${extension} files; use ${choices}`);
}

/**
 * Writes a grid piece by piece. A path with no extension is a folder of CSV tables, `-` is standard
 * output, and `.gz` compresses. A file that is already there is replaced only by a whole new one.
 */
export async function writeGrid(
  grid: Grid,
  path: string,
  options: WriteOptions = {},
): Promise<void> {
  const format = options.format ?? outputFormat(path);
  const warn = (message: string) => options.warn?.(`${path}: ${message}`);
  try {
    if (path === '-') {
      await pipeline(chunks(FORMATS[format].text(grid, warn)), process.stdout, { end: false });
    } else if (format === 'csv' && extensionOf(path) === '') {
      if (!(await stat(path).catch(() => undefined))?.isDirectory()) await mkdir(path);
      for (const [name, text] of Object.entries(csvFiles(grid, warn)))
        await save(join(path, name), text);
    } else {
      await save(path, FORMATS[format].text(grid, warn));
    }
  } catch (error) {
    const fault = SYSTEM_FAULTS[(error as NodeJS.ErrnoException).code ?? ''];
    throw fault ? new FileError({ file: path }, `cannot be written: ${fault}`) : error;
  }
}

async function save(path: string, text: Iterable<string>): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  const stream = (to: string) => {
    const file = createWriteStream(to, { mode: existing?.mode });
    return /\.gz$/i.test(path)
      ? pipeline(chunks(text), createGzip(), file)
      : pipeline(chunks(text), file);
  };
  // A pipe or a device is written to, not replaced.
  if (existing && !existing.isFile()) return stream(path);
  const target = existing ? await realpath(path) : path;
  const draft = join(dirname(target), `.gridwarden-${randomUUID()}`);
  try {
    await stream(draft);
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}

function* chunks(pieces: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARS) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}
