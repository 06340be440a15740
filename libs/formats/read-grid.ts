import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { FileError } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { isObject } from '../grid/json.js';
import { limits } from '../grid/limits.js';
import { inputName, isZip, nameParts, readBytes } from './input/bytes.js';
import { parseEdgeList } from './edge-list/read.js';
import { parseJson } from './input/json-file.js';
import { parseMatpower } from './matpower/read.js';
import { gridOfJson } from './json/read.js';
import type { ReadOptions } from './read-options.js';
import { Source } from './input/source.js';
import { decodeText } from './input/text.js';

export type { ReadOptions };

type Reader = (source: Source, options: ReadOptions) => Grid | Promise<Grid>;

interface Format {
  name: string;
  extensions: string[];
  /** Tried on the start of a file whose extension does not settle the matter. */
  signature?: RegExp;
  /** Absent for a format that is recognised only so that it is not taken for an edge list. */
  parse?: Reader;
}

const SIGNATURE_CHARS = 64 * 1024;

// The rarer readers load on demand, so that a MATPOWER case or an edge list does not wait for them.
const tables = () => import('./tables/read-tables.js');

const formats: Format[] = [
  {
    name: 'MATPOWER',
    extensions: ['.m'],
    signature: /^[ \t]*(function\b[^\n=]{1,200}=|mpc\.\w+[ \t]*=)/m,
    parse: parseMatpower,
  },
  {
    name: 'JSON',
    extensions: ['.json', '.geojson'],
    signature: /^\s*(\{\s*["}]|\[\s*[[{\]])/,
    parse: readJson,
  },
  {
    name: 'PSS/E RAW',
    extensions: ['.raw'],
    signature:
      /^\s*(@!|[01] *, *[\d.]+ *(,[ \d.,]*)?\/|0 *, *[\d.]+ *, *3\d *, *\d *, *\d *, *[56]0)/,
    parse: async (source) => (await import('./psse/raw.js')).parseRaw(source),
  },
  {
    name: 'GML',
    extensions: ['.gml'],
    signature: /^[ \t]*graph\s{0,80}\[/m,
    parse: async (source) => (await import('./gml/read.js')).parseGml(source),
  },
  {
    name: 'XML',
    extensions: ['.graphml', '.gexf', '.xml'],
    signature: /^\s*<[?!a-z]/i,
    parse: async (source) => (await import('./graphml/read.js')).parseGraphXml(source),
  },
  { name: 'PSS/E RAWX', extensions: ['.rawx'] },
  { name: 'Graphviz', extensions: ['.dot', '.gv'], signature: /^\s*(strict )?(di)?graph\b.*\{/ },
  { name: 'Pajek', extensions: ['.paj'], signature: /^\*vertices\b/im },
  { name: 'Matrix Market', extensions: ['.mtx'], signature: /^%%MatrixMarket/ },
  { name: 'METIS', extensions: ['.metis', '.graph'] },
  { name: 'YAML', extensions: ['.yaml', '.yml'] },
  { name: 'JSON Lines', extensions: ['.jsonl', '.ndjson'] },
  { name: 'MAT', extensions: ['.mat'] },
  { name: '.xls and .ods', extensions: ['.xls', '.ods'] },
];

/** Reads a grid from a file in any of our formats, or a folder of tables. Faults are InputErrors. */
export async function readCompactGrid(path: string, options: ReadOptions = {}): Promise<Grid> {
  const file = inputName(path);
  const isFolder = path !== '-' && (await stat(path).catch(() => undefined))?.isDirectory();
  const grid = isFolder
    ? await (await tables()).readFolder(path, options)
    : await readFile(path, options);
  if (grid.buses.count === 0) throw new FileError({ file }, 'the grid has no buses');
  grid.attributes.name ??= isFolder ? basename(resolve(path)) : nameParts(file).stem;
  return grid;
}

async function readFile(path: string, options: ReadOptions): Promise<Grid> {
  const file = inputName(path);
  const { extension } = nameParts(file);
  const named = formats.find(({ extensions }) => extensions.includes(extension));
  // Before reading, since the name of a format says more than "binary".
  const namedReader = named && readerOf(named, file);

  const bytes = await readBytes(path, limits.gridFileBytes);
  if (isZip(bytes)) return (await tables()).readWorkbook(file, bytes, options);
  const source = new Source(
    file,
    decodeText(bytes, file, options.warn, options.encoding),
    options.warn,
  );
  if (!/\S/.test(source.text)) throw source.fault('the file is empty');
  return (namedReader ?? readerByContent(source))(source, options);
}

function readerByContent({ text, file }: Source): Reader {
  const start = text.slice(0, SIGNATURE_CHARS);
  const format = formats.find(({ signature }) => signature?.test(start));
  if (format) return readerOf(format, file);
  // Without words there is no header, and so no table.
  if (!/\p{L}/u.test(start.replace(/^[#%][^,;\t\n]*$/gm, ''))) return parseEdgeList;
  return async (source, options) =>
    (await import('./tables/file-of-lines.js')).readLines(source, options);
}

function readerOf(format: Format, file: string): Reader {
  if (format.parse) return format.parse;
  throw new FileError(
    { file },
    `${format.name} files are not supported as grids; give a MATPOWER case, PSS/E RAW, ` +
      'CSV or .xlsx tables, JSON, GraphML, GEXF, GML or an edge list',
  );
}

async function readJson(source: Source): Promise<Grid> {
  const json = parseJson(source);
  if (isObject(json) && json.nodes === undefined) {
    if (json.type === 'FeatureCollection')
      return (await import('./geojson/read.js')).parseGeoJson(source, json);
    if (json._class === 'pandapowerNet' || (isObject(json.bus) && '_object' in json.bus)) {
      return (await import('./pandapower/network.js')).parsePandapower(source, json);
    }
  }
  return gridOfJson(source, json);
}
