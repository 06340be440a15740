import { stat } from 'node:fs/promises';
import { basename, dirname, resolve, sep } from 'node:path';
import { FileError } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { edgeList } from './edge-list/format.js';
import type { GridFormat } from './grid-format.js';
import { gridFormats } from './grid-formats.js';
import { inputName, isZip, nameParts, readBytes } from './input/bytes.js';
import { openFolder, openZip, type FileSet } from './input/file-set.js';
import { Source } from './input/source.js';
import { decodeText } from './input/text.js';
import { variantsWarning } from './name-variants.js';
import type { ReadOptions } from './read-options.js';
import { readingOf, recordReading } from './reading.js';
import { isRemarkWarning } from './remarks.js';
import { tables } from './tables/format.js';

export type { ReadOptions };

const SIGNATURE_CHARS = 64 * 1024;

/** Reads a grid from a file or a folder in any of our formats. Bad input throws an InputError. */
export async function readCompactGrid(path: string, options: ReadOptions = {}): Promise<Grid> {
  const file = inputName(path);
  const isFolder = path !== '-' && (await stat(path).catch(() => undefined))?.isDirectory();
  // Notes are shown to a monitor's viewers, who have no use for its paths.
  const folder = dirname(path) + sep;
  const notes: string[] = [];
  const warn = (message: string) => {
    if (!isRemarkWarning(message))
      notes.push(message.startsWith(folder) ? message.slice(folder.length) : message);
    options.warn?.(message);
  };
  const grid = isFolder
    ? await readFileSet(await openFolder(path), { ...options, warn })
    : await readFile(path, { ...options, warn });
  recordReading(grid, { notes });
  if (grid.buses.count === 0) throw new FileError({ file }, 'the grid has no buses');
  grid.attributes.name ??= isFolder ? basename(resolve(path)) : nameParts(file).stem;
  return grid;
}

async function readFile(path: string, options: ReadOptions): Promise<Grid> {
  const file = inputName(path);
  const { extension } = nameParts(file);
  const named = gridFormats.filter(({ text }) => text?.extensions?.includes(extension));
  // Before reading, since the name of a format says more than "binary".
  if (named.length > 0 && !named.some(isReadable)) throw unsupported(named[0], file);

  const bytes = await readBytes(path, limits.gridFileBytes);
  if (isZip(bytes)) return readFileSet(await openZip(file, bytes), options);
  const source = new Source(
    file,
    decodeText(bytes, file, options.warn, options.encoding),
    options.warn,
  );
  if (!/\S/.test(source.text)) throw source.fault('the file is empty');

  const start = source.text.slice(0, SIGNATURE_CHARS);
  const candidates = named.length > 0 ? named : gridFormats;
  const format = candidates.find(({ text }) => text?.matches?.(start)) ?? candidates.at(-1)!;
  if (!format.text?.read) throw unsupported(format, file);
  return readAs(format, await format.text.read(source, options), file, options);
}

async function readFileSet(set: FileSet, options: ReadOptions): Promise<Grid> {
  for (const format of gridFormats) {
    const { files } = format;
    if (files && (await files.matches(set)))
      return readAs(format, await files.read(set, options), set.path, options);
  }
  throw new FileError({ file: set.path }, 'it holds no grid in a known format');
}

function readAs(format: GridFormat, grid: Grid, file: string, { warn }: ReadOptions): Grid {
  recordReading(grid, { format: readingOf(grid)?.format ?? format.name });
  const typedByHand = format === tables || format === edgeList;
  const variants = typedByHand && variantsWarning('buses', grid.buses.ids);
  if (variants) warn?.(`${file}: ${variants}`);
  return grid;
}

function isReadable({ text, files }: GridFormat): boolean {
  return (text?.read ?? files?.read) !== undefined;
}

function unsupported(format: GridFormat, file: string): FileError {
  const names = gridFormats.filter(isReadable).map(({ name }) => name);
  const remedy = `give ${names.slice(0, -1).join(', ')} or ${names.at(-1)}`;
  return new FileError({ file }, `${format.name} files are not supported as grids; ${remedy}`);
}
