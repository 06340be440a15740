import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { writeGrid } from '../../../libs/formats/write-grid.js';
import { InputError } from '../../../libs/grid/errors.js';
import { Grid } from '../../../libs/grid/grid.js';
import { toSerializedGraph } from '../../../libs/grid/serialized-graph.js';
import { Random } from '../../../libs/graph/random/random.js';
import { linesOf, scratchFiles } from './fixtures.js';

const write = scratchFiles();
const path = (name) => join(dirname(write('.keep', '')), name);
const TEXTS = [
  '007',
  '7',
  'a,b',
  'a;b',
  'say "x"',
  "'t Zand",
  '=1+1',
  "'=A1",
  '-5',
  '+x',
  '@a',
  '#1',
  '%',
  'Zü<&>',
  'NA',
  'true',
  'Total',
  'from',
  'a b',
];

function randomGrid(random) {
  const grid = new Grid();
  const maybe = (value) => (random.below(3) > 0 ? value : undefined);
  const number = () => random.pick([0, 1.125, 1e-7, random.below(80_000) / 1000]);
  const shared = () => ({
    name: maybe(random.pick([...TEXTS, 'two\nlines'])),
    inService: maybe(random.below(3) > 0),
    note: maybe(random.pick([...TEXTS, -3, false, { tags: [1] }, ''])),
  });
  const ids = TEXTS.filter((_, at) => at < 2 || random.below(2) > 0);
  for (const id of ids)
    grid.addBus(id, {
      ...shared(),
      loadMw: maybe(-number()),
      lat: maybe(number()),
      lon: number(),
      area: maybe(number()),
    });
  for (const id of ids) {
    grid.addLine(id, random.pick(ids), random.pick(ids), {
      ...shared(),
      x: maybe(number()),
      weight: maybe(number()),
      circuit: maybe('01'),
    });
    if (maybe(true)) grid.addGenerator(id, random.pick(ids), { ...shared(), mw: number() });
  }
  const dcLinks = [{ id: 'dc', from: ids[0], to: ids[1], inService: false, fromMw: 3, toMw: 2.5 }];
  grid.attributes = { name: random.pick(TEXTS), baseMva: 50, dcLinks };
  return grid;
}

const content = (grid) => JSON.parse(JSON.stringify(toSerializedGraph(grid)));

it.each(['a.json', 'a.json.gz', 'a.graphml', 'a.geojson', 'tables'])(
  'reads back random grids from %s',
  async (name) => {
    const random = new Random(3);
    for (let round = 0; round < 25; round++) {
      const grid = randomGrid(random);
      await writeGrid(grid, path(name));
      expect(content(await readCompactGrid(path(name)))).toEqual(content(grid));
    }
  },
);

function switchedGrid() {
  const grid = new Grid();
  for (const id of ['a', 'b']) grid.addBus(id);
  grid.lines.setInService(grid.addLine('tripped', 'a', 'b'), false);
  grid.lines.setInService(grid.addLine('tie', 'a', 'b', { inService: false }), true);
  grid.buses.setInService(grid.addBus('c'), false);
  return grid;
}

it.each(['a.json', 'a.graphml', 'a.geojson'])('keeps outages as outages in %s', async (name) => {
  const grid = switchedGrid();
  await writeGrid(grid, path(name));
  const back = await readCompactGrid(path(name));
  expect([back.buses.status, back.lines.status]).toEqual([grid.buses.status, grid.lines.status]);
});

it('warns that tables make the present state the normal one', async () => {
  const warnings = [];
  await writeGrid(switchedGrid(), path('switched'), { warn: (message) => warnings.push(message) });
  const { lines } = await readCompactGrid(path('switched'));
  expect([lines.out, lines.outages]).toEqual([1, 0]);
  expect(warnings).toEqual([expect.stringContaining('tables hold no outages')]);
});

it.each(['a.txt', 'a.csv'])('keeps the lines in %s, and says what it leaves out', async (name) => {
  const random = new Random(4);
  const ends = (grid) =>
    linesOf(grid).map(([, ...buses], line) => [...buses, grid.lines.number('weight', line)]);
  for (let round = 0; round < 25; round++) {
    const [grid, warnings] = [randomGrid(random), []];
    await writeGrid(grid, path(name), { warn: (message) => warnings.push(message) });
    expect(ends(await readCompactGrid(path(name)))).toEqual(ends(grid));
    expect(warnings).toEqual([expect.stringMatching(/leaves out .*bus attributes/)]);
  }
});

it('writes no cell that a spreadsheet would run', async () => {
  const grid = new Grid();
  for (const id of ['=1+1', '+A1', '-A1', '@SUM(A1)', ' =1', 'a;=1'])
    grid.addBus(id, { loadMw: -2 });
  await writeGrid(grid, path('formulas'));
  const rows = readFileSync(path('formulas/buses.csv'), 'utf8').split('\n').slice(1, -1);
  expect(rows).toEqual(
    ["'=1+1", "'+A1", "'-A1", "'@SUM(A1)", "' =1", 'a;=1'].map((id) => `"${id}",true,-2`),
  );
});

it('refuses a path that it cannot write, and leaves an older file whole if it fails', async () => {
  const grid = new Grid();
  grid.addBus('\x01');
  for (const name of ['missing/a.json', 'a.docx'])
    await expect(writeGrid(grid, path(name))).rejects.toThrow(InputError);
  await expect(writeGrid(grid, write('old.graphml', 'old'))).rejects.toThrow('XML cannot hold');
  expect(readFileSync(path('old.graphml'), 'utf8')).toBe('old');
  expect(readdirSync(path('')).filter((name) => name.startsWith('.gridwarden'))).toEqual([]);
});
