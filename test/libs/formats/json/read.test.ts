import { expect, it } from 'vitest';
import { parseMatpower } from '../../../../libs/formats/matpower/read.js';
import { toNativeJson } from '../../../../libs/formats/json/read.js';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { demoGrid } from '../../../../libs/generators/demo-grid.js';
import { describeWithData, sharedPath } from '../../../support/shared-data.js';
import {
  attributesOf,
  linesOf,
  parsed,
  parseNativeJson,
  errorMessage,
  smallCase,
  smallJson,
} from '../fixtures.js';

const read = (text) => parsed(parseNativeJson, text);
const edit = (before, after) => smallJson.replace(before, after);
const deep = '['.repeat(100_000) + ']'.repeat(100_000);

function expectRoundTrip(grid) {
  const contents = (of) => [
    of.attributes,
    ...[of.buses, of.lines, of.generators].map((table) =>
      table
        .inOrder()
        .map((at) => [table.id(at), of.busIds(table, at), table.status[at], table.attributes(at)]),
    ),
  ];
  // JSON has no negative zero.
  const plain = (of) => JSON.parse(JSON.stringify(contents(of)));
  expect(plain(read(toNativeJson(grid)).grid)).toEqual(plain(grid));
}

it('reads buses, lines, generators in both places, and DC links', () => {
  const { grid, warnings } = read(smallJson);
  expect(warnings).toEqual([]);
  expect(grid.buses.ids).toEqual(['1', '007', '7']);
  expect(linesOf(grid)).toEqual([
    ['tie', '007', '1'],
    ['2', '7', '007'],
  ]);
  expect([grid.lines.out, grid.lines.outages, grid.lines.inService(0)]).toEqual([1, 0, false]);
  expect(attributesOf(grid.buses, '1')).toEqual({ name: 'Zürich', owner: { tags: ['a', null] } });
  expect(attributesOf(grid.buses, '007')).toEqual({ loadMw: 12.5 });
  expect(grid.generators.ids).toEqual(['g', '2']);
  expect([0, 1].map((unit) => grid.busIds(grid.generators, unit))).toEqual([['1'], ['007']]);
  expect([grid.capacityMw(0), grid.capacityMw(1)]).toEqual([90, 3]);
  expect(grid.attributes).toEqual({
    baseMva: 50,
    dcLinks: [{ id: '1', from: '1', to: '007', inService: true, fromMw: 10, toMw: 9.5 }],
  });
});

it('warns of fields that it passes over', () => {
  expect(read(edit('"key": "7"', '"key": "7", "colour": 1')).warnings).toEqual([
    'grid: fields outside "attributes" are not used: ["colour"]',
  ]);
});

it('keeps __proto__ as an id and as an attribute', () => {
  const text = '{"nodes":[{"key":"__proto__","attributes":{"__proto__":{"loadMw":5}}}]}';
  const { grid } = read(toNativeJson(read(text).grid));
  expect(Object.entries(attributesOf(grid.buses, '__proto__'))).toEqual([
    ['__proto__', { loadMw: 5 }],
  ]);
});

it('reads back what it writes', () => {
  expectRoundTrip(read(smallJson).grid);
  expectRoundTrip(parsed(parseMatpower, smallCase).grid);
  expectRoundTrip(demoGrid());
});

it.each([
  [edit('"7" }', '"7" },'), /^grid:11:3: not valid JSON: expected a value, but found "],"/],
  [edit('50,', '50'), /^grid:4:5: not valid JSON: expected "," or "}"/],
  [edit('12.5', 'NaN'), /^grid:9:47: not valid JSON: expected a value/],
  [edit('"nodes":', 'nodes:'), /^grid:7:3: not valid JSON: expected a name in double quotes/],
  [edit('"7" }', '"7 }'), /^grid:10:14: not valid JSON: this quote is not closed/],
  [edit('Zürich', 'C:\\grid'), /^grid:8:\d+: not valid JSON: expected an escape/],
  [smallJson.slice(0, -2), /^grid:15:4: not valid JSON: .* found the end of the file/],
  [`${smallJson}{}`, /^grid:17:1: not valid JSON: expected the end of the file/],
  ['\n[1, 2]', /^grid:2: not a grid/],
  [edit('"key": "7"', '"key": "1"'), /^grid:10: bus "1": the id is already in use/],
  [edit('"key": "7"', '"id": "7"'), /^grid:10: a node's "key" is missing/],
  [edit('"key": "7"', '"key": true'), /^grid:10: a node's "key" must be text or a number/],
  [edit('"key": "7"', '"key": 12345678901234567890'), /^grid:10: .* put it in quotes/],
  [edit('"key": "7"', '"key": "7", "loadMw": 1'), /^grid:10: "loadMw" belongs inside/],
  [edit('"key": "7"', '"key": "7", "attributes": []'), /^grid:10: "attributes" must be an object/],
  [edit('{ "key": "7" }', '7'), /^grid:10: each item of "nodes" must be an object/],
  [edit('12.5', '"12.5"'), /^grid:9: bus "007": loadMw must be a finite number/],
  [edit('"source": 7', '"source": 8'), /^grid:14: line "2": unknown bus "8"/],
  [edit('"tie"', '2'), /^grid:14: line "2": the id is already in use/],
  [edit('false', '"no"'), /^grid:13: line "tie": inService must be true or false/],
  [edit('"edges"', '"links"'), /^grid:12: unknown field "links"/],
  [edit('"bus": 1', '"bus": 2'), /^grid:4: generator "g": unknown bus "2"/],
  [edit('"mw": 3', '"bus": 1'), /^grid:9: a generator under bus "007" names bus "1"/],
  [edit('[{ "mw": 3 }]', '{}'), /^grid:9: "generators" must be a list/],
  [edit('"to": "007"', '"to": 9'), /^grid:5: DC link "1": unknown bus "9"/],
  [edit('9.5', 'null'), /^grid:5: DC link "1": toMw must be a number/],
  [edit('50,', '-1,'), /^grid:3: the grid's baseMva must be a positive number/],
  [edit('50,', `50, "a": ${deep},`), /^grid:2: the grid's attributes nest deeper than 32/],
  [edit('50,', `50, "a": "${'x'.repeat(70_000)}",`), /^grid:2: .* over 65536 bytes/],
  [edit('["a", null]', deep), /^grid:8: bus "1": "owner" nests deeper than 32/],
  [edit('12.5', deep), /^grid:9: bus "007": loadMw must be a finite number/],
  [edit('false', deep), /^grid:13: line "tie": inService must be true or false/],
])('refuses bad document %#', (text, message) => {
  expect(errorMessage(parseNativeJson, text)).toMatch(message);
});

describeWithData('public grids as native JSON', () => {
  it.each(['case_RTS_GMLC', 'case1354pegase'])('reads back %s', async (name) => {
    expectRoundTrip(await readCompactGrid(sharedPath('grids/matpower', `${name}.m`)));
  });
});
