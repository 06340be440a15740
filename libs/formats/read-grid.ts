import { parse } from 'node:path';
import type { Grid } from '../model/grid.js';
import { FileError } from '../model/errors.js';
import { limits } from '../model/limits.js';
import { parseEdgeList } from './edge-list.js';
import { parseGml } from './gml.js';
import { parseMatpower } from './matpower.js';
import { parseNativeJson } from './native-json.js';
import type { ReadOptions } from './read-options.js';
import { Source } from './source.js';
import { inputName, readText } from './text.js';

export type { ReadOptions };

interface Format {
  name: string;
  extensions: string[];
  /** Tried on the start of a file whose extension does not settle the matter. */
  signature?: RegExp;
  /** Absent for a format that is recognised only so that it is not taken for an edge list. */
  parse?: (source: Source) => Grid;
}

const SIGNATURE_CHARS = 64 * 1024;

const formats: Format[] = [
  {
    name: 'MATPOWER',
    extensions: ['.m'],
    signature: /^[ \t]*(function\b[^\n=]{1,200}=|mpc\.\w+[ \t]*=)/m,
    parse: parseMatpower,
  },
  {
    name: 'JSON',
    extensions: ['.json'],
    signature: /^\s*(\{\s*["}]|\[\s*[[{\]])/,
    parse: parseNativeJson,
  },
  {
    name: 'PSS/E RAW',
    extensions: ['.raw', '.rawx'],
    signature: /^\s*(@!|[01] *, *[\d.]+ *,[ \d.,]*\/)/,
  },
  { name: 'GML', extensions: ['.gml'], signature: /^[ \t]*graph\s{0,80}\[/m, parse: parseGml },
  { name: 'GraphML', extensions: ['.graphml'] },
  { name: 'GEXF', extensions: ['.gexf'] },
  { name: 'XML', extensions: ['.xml', '.rdf', '.xiidm', '.html'], signature: /^\s*<[?!a-z]/i },
  { name: 'Graphviz', extensions: ['.dot', '.gv'], signature: /^\s*(strict )?(di)?graph\b.*\{/ },
  { name: 'Pajek', extensions: ['.paj'], signature: /^\*vertices\b/im },
  { name: 'Matrix Market', extensions: ['.mtx'], signature: /^%%MatrixMarket/ },
  { name: 'METIS', extensions: ['.metis', '.graph'] },
  { name: 'GeoJSON', extensions: ['.geojson'] },
  { name: 'YAML', extensions: ['.yaml', '.yml'] },
  { name: 'JSON Lines', extensions: ['.jsonl', '.ndjson'] },
  { name: 'MAT', extensions: ['.mat'] },
  { name: 'spreadsheet', extensions: ['.xlsx', '.xlsm', '.xls', '.ods'] },
];

/** Reads a MATPOWER case, a native JSON grid or an edge list. Any fault is a FileError. */
export async function readCompactGrid(path: string, options: ReadOptions = {}): Promise<Grid> {
  const file = inputName(path);
  const { name: stem, ext } = parse(file);
  const named = formats.find(({ extensions }) => extensions.includes(ext.toLowerCase()));
  // Before reading, since "a spreadsheet" says more than "binary".
  const namedReader = named && readerOf(named, file);

  const text = await readText(path, limits.gridFileBytes, options.warn);
  const source = new Source(file, text, options.warn);
  if (!/\S/.test(text)) throw source.fault('the file is empty');
  const grid = (namedReader ?? readerByContent(source))(source);
  if (grid.buses.count === 0) throw source.fault('the grid has no buses');
  grid.attributes.name ??= stem;
  return grid;
}

function readerByContent({ text, file }: Source): (source: Source) => Grid {
  const start = text.slice(0, SIGNATURE_CHARS);
  const format = formats.find(({ signature }) => signature?.test(start));
  return format ? readerOf(format, file) : parseEdgeList;
}

function readerOf(format: Format, file: string): (source: Source) => Grid {
  if (format.parse) return format.parse;
  throw new FileError(
    { file },
    `${format.name} files are not supported as grids; ` +
      'give a MATPOWER case (.m), an edge list or native JSON (.json)',
  );
}
