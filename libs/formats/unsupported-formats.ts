import type { GridFormat } from './grid-format.js';

const unsupported = (name: string, extensions: string[], signature?: RegExp): GridFormat => ({
  name,
  text: { extensions, matches: (start) => signature?.test(start) ?? false },
});

/** Refused by name, where they would otherwise be taken for edge lists. */
export const unsupportedFormats = [
  unsupported('PSS/E RAWX', ['.rawx']),
  unsupported('Graphviz', ['.dot', '.gv'], /^\s*(strict )?(di)?graph\b.*\{/),
  unsupported('Pajek', ['.paj'], /^\*vertices\b/im),
  unsupported('Matrix Market', ['.mtx'], /^%%MatrixMarket/),
  unsupported('METIS', ['.metis', '.graph']),
  unsupported('YAML', ['.yaml', '.yml']),
  unsupported('JSON Lines', ['.jsonl', '.ndjson']),
  unsupported('MAT', ['.mat']),
  unsupported('.xls and .ods', ['.xls', '.ods']),
];
