import { expect, it } from 'vitest';
import { parseEdgeList } from '../../../libs/formats/edge-list/read.js';
import { parseMatpower } from '../../../libs/formats/matpower/read.js';
import { toNativeJson } from '../../../libs/formats/json/read.js';
import { readEvents } from '../../../libs/formats/events/read.js';
import { FileError } from '../../../libs/grid/errors.js';
import { Random } from '../../../libs/graph/random/random.js';
import { parsed, parseNativeJson, scratchFiles, smallCase, smallJson } from './fixtures.js';
import {
  gridReader,
  rawCase,
  sheetData,
  smallGexf,
  smallGml,
  smallGraphMl,
  smallPandapower,
  workbook,
} from './samples.js';

const PIECES = [...'[]{}(),;:\'"%#\\=+-*/^.eE019 \t\n', '...', '%{\n', 'Inf', 'NaN', 'null', 'end'];

const conversions = `define_constants;
mpc.bus_name = {'a'; 'b'; 'c'; 'd'};
base = mpc.bus(1, BASE_KV)^2 / mpc.baseMVA;
mpc.branch(1:end, [BR_R BR_X]) = mpc.branch(:, [BR_R, BR_X]) ./ base * sin(acos(0.8));
`;

function mutate(random, text) {
  const at = random.below(text.length);
  const from = random.below(text.length);
  const inserted = random.pick([
    '',
    random.pick(PIECES),
    text.slice(from, from + random.below(30)),
  ]);
  return text.slice(0, at) + inserted + text.slice(at + random.pick([0, 1, random.below(20)]));
}

it.each([
  ['MATPOWER cases', parseMatpower, smallCase + conversions],
  ['edge lists', parseEdgeList, '# grid\nfrom,to,weight\n1,2,0.5\n"a b",2,3\n\n007,1,1e2 # tie\n'],
  ['native JSON', parseNativeJson, smallJson],
])('mutated %s give a sound grid or a fault with a place', (_, parse, original) => {
  const random = new Random(7);
  const outcomes = { read: 0, refused: 0 };
  for (let round = 0; round < 3000; round++) {
    let text = original;
    for (let edits = 1 + random.below(3); edits > 0; edits--) text = mutate(random, text);
    let grid;
    try {
      grid = parsed(parse, text).grid;
    } catch (error) {
      expect(error, text).toBeInstanceOf(FileError);
      expect(error.place.line ?? 1, text).toBeLessThanOrEqual(text.split('\n').length);
      if (parse === parseNativeJson) expect(error.place.line, text).toBeDefined();
      outcomes.refused++;
      continue;
    }
    // The JSON reader puts every element through the model's checks, which fast paths go around.
    const json = toNativeJson(grid);
    expect(JSON.parse(toNativeJson(parsed(parseNativeJson, json).grid))).toEqual(JSON.parse(json));
    outcomes.read++;
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
});

const read = gridReader();
const write = scratchFiles();
const asIs = (text) => text;
const table =
  'Title\nid;from;to;x;status;extra.a\n1;"a b";2;0,5;on;[1]\n# note\n2;2;\'c\';1,200;off;\n';
const geoJson =
  '{"type":"FeatureCollection","features":[{"id":"north substation","geometry":{"type":"Point","coordinates":[1.5,2.5]},"properties":{"name":"North"}},{"properties":{"from":"north substation","to":"north substation"}}]}';
const damaged = (bytes, random) => bytes.with(random.below(bytes.length), random.below(256));
const sheet = sheetData(['from', 'to', 'x'], [1, '<c r="B2" s="1"><v>2</v></c>', 0.5]);

it.each([
  ['a.raw', rawCase(33), asIs],
  ['b.raw', rawCase(35), asIs],
  ['a.gml', smallGml, asIs],
  ['a.graphml', smallGraphMl, asIs],
  ['a.gexf', smallGexf, asIs],
  ['net.json', smallPandapower, asIs],
  ['a.geojson', geoJson, asIs],
  ['a.csv', table, asIs],
  ['a.xlsx', sheet, (text) => workbook({ Lines: text })],
  ['archive.xlsx', sheet, (_, random) => damaged(workbook({ Lines: sheet }), random)],
])(
  'a mutated %s gives a sound grid or a fault',
  async (name, original, pack) => {
    const random = new Random(11);
    const outcomes = { read: 0, refused: 0 };
    for (let round = 0; round < 250; round++) {
      const text = mutate(random, original);
      const { grid, error } = await read(name, pack(text, random)).catch((error) => ({ error }));
      outcomes[error ? 'refused' : 'read']++;
      if (error) expect(error, text).toBeInstanceOf(FileError);
      else
        expect(JSON.parse(toNativeJson(parsed(parseNativeJson, toNativeJson(grid)).grid))).toEqual(
          JSON.parse(toNativeJson(grid)),
        );
    }
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(5);
  },
  60_000,
);

it('a mutated event table gives events with their lines, or a fault', async () => {
  const original =
    'type,bus,loadMw,time\nbus.update,1,2.5,13/04/2026 10:00\ntrip,"2",,3 Apr 2026 1:05 pm +01:00\n';
  const random = new Random(5);
  for (let round = 0; round < 250; round++) {
    const text = mutate(random, original);
    const events = await readEvents(write('e.csv', text), { timeZone: 'UTC' }).catch((error) => {
      expect(error, text).toBeInstanceOf(FileError);
      return [];
    });
    for (const event of events) expect(event.line).toBeLessThanOrEqual(text.split('\n').length);
  }
}, 60_000);
