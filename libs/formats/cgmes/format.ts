import type { GridFormat } from '../grid-format.js';
import { inPieces, type FileSet } from '../input/file-set.js';
import { nestedFiles } from '../input/nested-files.js';

/** Any CIM namespace, so that an unknown version is refused by name. */
export const CIM_SIGNATURE = /<(\w+:)?RDF\s[^>]*iec\.ch\/TC57\//;
const XML_NAME = /\.(xml|rdf)(\.gz)?$/i;

const GRID_TABLE = /(bus|node|line|branch|edge)[^/]*\.(csv|tsv|txt|xlsx)(\.gz)?$/i;

async function holdsProfiles(set: FileSet): Promise<boolean> {
  // A workbook, or a folder of tables that merely keeps a CGMES model beside them.
  if (set.names.some((name) => name === '[Content_Types].xml' || GRID_TABLE.test(name))) {
    return false;
  }
  const { startOf } = await import('../input/xml-stream.js');
  for await (const file of nestedFiles(set)) {
    if (XML_NAME.test(file.path) && CIM_SIGNATURE.test(await startOf(file))) return true;
  }
  return false;
}

export const cgmes: GridFormat = {
  name: 'CGMES',
  text: {
    extensions: ['.xml', '.rdf'],
    matches: (start) => CIM_SIGNATURE.test(start),
    async read({ file, text }, options) {
      const only = { path: file, stream: () => inPieces(Buffer.from(text)) };
      return (await import('./read.js')).readCgmes(file, [only], options);
    },
  },
  files: {
    matches: holdsProfiles,
    async read(set, options) {
      const files = [];
      for await (const file of nestedFiles(set)) if (XML_NAME.test(file.path)) files.push(file);
      return (await import('./read.js')).readCgmes(set.path, files, options);
    },
  },
};
