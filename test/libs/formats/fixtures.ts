import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { parseJson } from '../../../libs/formats/input/json-file.js';
import { gridOfJson } from '../../../libs/formats/json/read.js';
import { FileError } from '../../../libs/grid/errors.js';
import { Source } from '../../../libs/formats/input/source.js';

/** Returns a function that writes a file into a folder which lasts as long as the test file. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'gridwarden-formats-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}

/** Runs a parser on text, gathering its warnings. */
export function parsed(parse, text) {
  const warnings = [];
  const grid = parse(new Source('grid', text, (message) => warnings.push(message)));
  return { grid, warnings };
}

/** The message with which a parser refuses text. */
export function errorMessage(parse, text) {
  try {
    parsed(parse, text);
  } catch (error) {
    if (error instanceof FileError) return error.message;
    throw error;
  }
  throw new Error('the text was accepted');
}

export const linesOf = (grid) =>
  grid.lines.inOrder().map((line) => [grid.lines.id(line), ...grid.busIds(grid.lines, line)]);

export const attributesOf = (table, id) => table.attributes(table.find(id));

/** Tests name its line numbers. */
export const smallCase = `function mpc = small
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  10 3 0 0 0 0 1 1.02 0 230 1 1.1 0.9;
  20 2 50 10 1 -2 2 1 -3.5 230 3 1.05 0.95;
  35 1 70.5 20 0 0 1 1 0 115 1 1.1 0.9;
  40 4 0 0 0 0 1 1 0 115 1 1.1 0.9;
];
mpc.gen = [
  10 100 5 Inf -Inf 1.02 100 1 Inf 0;
  20 30 0 40 -25 1.01 60 0 80 10;
];
mpc.branch = [
  10 20 0.01 0.1 0.02 250 260 270 0 0 1 -360 360;
  35 20 0 0.05 0 0 0 0 0.98 -2 1 -360 360;
  35 40 0.02 0.2 0 Inf 0 0 0 0 0 -360 360;
];
`;

/** Tests name its line numbers. */
export const smallJson = `{
  "attributes": {
    "baseMva": 50,
    "generators": [{ "id": "g", "bus": 1, "maxMw": 90 }],
    "dcLinks": [{ "from": 1, "to": "007", "fromMw": 10, "toMw": 9.5 }]
  },
  "nodes": [
    { "key": 1, "attributes": { "name": "Zürich", "owner": { "tags": ["a", null] } } },
    { "key": "007", "attributes": { "loadMw": 12.5, "generators": [{ "mw": 3 }] } },
    { "key": "7" }
  ],
  "edges": [
    { "key": "tie", "source": "007", "target": 1, "attributes": { "inService": false } },
    { "source": 7, "target": "007", "attributes": { "x": 1e-2 } }
  ]
}
`;

export const parseNativeJson = (source) => gridOfJson(source, parseJson(source));
