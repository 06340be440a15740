import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { readingOf } from '../../../../libs/formats/reading.js';
import { powerFlow } from '../../../../libs/powerflow/power-flow.js';
import { scratchFolder } from '../../../support/processes.js';
import { attributesOf, linesOf } from '../fixtures.js';

const small = {
  network: 'name,pypsa_version\nn,1.2.4',
  snapshots: ',snapshot\n0,2030-01-01 00:00:00\n1,2030-01-01 01:00:00\n2,2030-01-01 10:00:00',
  buses: 'name,v_nom,x,y\nA,110,8,50\n007,110,9,51',
  lines: 'name,bus0,bus1,x,s_nom\nL,A,007,8,100',
  generators: 'name,bus,p_nom\ng,A,300',
  loads: 'name,bus,p_set\nd,007,5\ne,007,1',
  'loads-p_set': ',d\n0,10\n1,20\n2,30',
};

async function read(tables = {}, options = {}) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries({ ...small, ...tables })) {
    if (text !== undefined)
      writeFileSync(join(folder, name.includes('.') ? name : `${name}.csv`), text);
  }
  const warnings = [];
  const grid = await readCompactGrid(folder, { ...options, warn: (text) => warnings.push(text) });
  return { grid, warnings: warnings.join('\n') };
}

it.each([
  [undefined, 11],
  ['2030-01-01', 11],
  ['2030-01-01T01:00', 21],
  ['2030-01-01 10:00:00', 31],
  ['2', 21],
  [3, 31],
])('takes the snapshot %s', async (snapshot, loadMw) => {
  const { grid, warnings } = await read({}, { snapshot });
  expect(attributesOf(grid.buses, '007')).toMatchObject({ loadMw, lon: 9, lat: 51 });
  expect(warnings).toContain(`read snapshot ${(loadMw - 1) / 10} of 3`);
});

it('takes a snapshot from time series that carry its label, as older versions write', async () => {
  const tables = {
    snapshots: 'name,weightings\nday,1\nnight,1',
    'loads-p_set': 'name,d\nday,7\nnight,2',
  };
  const { grid } = await read(tables, { snapshot: 'night' });
  expect(attributesOf(grid.loads, 'd').mw).toBe(2);
});

it('keeps the ids that the table reader gives', async () => {
  const transformers = 'name,bus0,bus1,x,s_nom\nL,A,007,0.1,50\nT,007,A,0.1,50';
  const own = await read({ transformers });
  const asTables = await read({ transformers }, { column: ['bus.kv=v_nom'] });
  expect(readingOf(asTables.grid).format).not.toBe('PyPSA');
  expect(linesOf(own.grid)).toEqual(linesOf(asTables.grid));
  expect(linesOf(own.grid).map(([id]) => id)).toEqual(['L', 'transformer:L', 'transformer:T']);
});

it("knows a folder without PyPSA's own files by its columns", async () => {
  const bare = { network: undefined, snapshots: undefined, 'loads-p_set': undefined };
  const formatOf = async (tables) => readingOf((await read(tables)).grid).format;
  expect(await formatOf(bare)).toBe('PyPSA');
  expect(await formatOf({ ...bare, buses: 'name,v_nom,loadMw\nA,110,1\n007,110,2' })).not.toBe(
    'PyPSA',
  );
});

it('knows a folder that was saved again in UTF-16', async () => {
  const { grid } = await read({ buses: Buffer.from(`\ufeff${small.buses}`, 'utf16le') });
  expect([readingOf(grid).format, grid.loadMw(1)]).toEqual(['PyPSA', 11]);
});

it('keeps the draw of a link that ends where there is no generator', async () => {
  const { grid, warnings } = await read({
    buses: 'name,v_nom,carrier\nA,110,AC\n007,110,AC\ngas,1,H2',
    links: 'name,bus0,bus1,p_set,efficiency\nelectrolyser,007,gas,4,0.7',
  });
  expect(powerFlow(grid).lines[0].fromMw).toBeCloseTo(15, 5);
  expect(warnings).toMatch(/other carriers.*fixed injections.*without a generator, as unenergised/);
});

it.each([
  [{ lines: 'name,bus0,bus1,x,s_max_pu\nL,A,007,8,0.7' }, 's_max_pu'],
  [{ lines: 'name,bus0,bus1,x,type\nL,A,007,8,mine' }, 'unknown line and transformer types'],
  [{ 'generators-p': ',g\n0,1' }, 'results in generators-p.csv'],
  [{ investment_periods: 'period\n2030' }, 'investment_periods'],
  [{ converters: 'name\nc' }, 'converters.csv'],
])('warns of what it leaves out, case %#', async (tables, what) => {
  expect((await read(tables)).warnings).toContain(`not modelled: ${what}`);
});

it.each([
  [{}, { snapshot: 'noon' }, 'there is no snapshot "noon"; give a label from'],
  [{}, { snapshot: 4 }, 'a number from 1 to 3'],
  [{ 'loads-p_set': ',d\n0,10' }, { snapshot: 2 }, 'loads-p_set.csv: it has no row for'],
  [{ lines: 'name,bus0,bus1,type\nL,A,007,mine' }, {}, 'lines.csv:2: "L": unknown type "mine"'],
  [{ lines: 'name,bus0,bus1,x\nL,A,7,1' }, {}, 'unknown bus "7"'],
  [{ lines: 'name,bus0,bus1,x\nL,A,007,low' }, {}, 'x must be a number, not "low"'],
  [{ lines: 'name,bus0,bus1,x\nL,A,007,1,5' }, {}, 'has 5 cells and the header has 4'],
  [{ transformers: 'name,bus0,bus1,x\nT,A,007,0.1' }, {}, 's_nom, which is missing'],
  [{ lines: 'name;bus0;bus1;x\nL;A;007;8' }, {}, 'lines.csv:1: PyPSA separates cells by commas'],
  [{ 'loads-p_set': 'Winter,\n,d\n0,10' }, {}, 'its first row must name its columns'],
  [{ 'loads-p_set': ',D\n0,10' }, {}, 'loads.csv has nothing named "D"'],
  [{ 'loads-p_set': ',d\n0,inf' }, {}, 'p_set must be a finite number'],
  [{ 'lines.csv.gz': gzipSync(small.lines) }, {}, 'holds the same table'],
  [{ scenarios: 'name,weight\nlow,1' }, {}, 'several grids'],
])('refuses bad input, case %#', async (tables, options, reason) => {
  await expect(read(tables, options)).rejects.toThrow(reason);
});

it.each([
  ['Loads-p_set.CSV', small['loads-p_set']],
  ['loads-p_set.csv.gz', gzipSync(small['loads-p_set'])],
])('reads %s', async (name, content) => {
  const { grid } = await read({ 'loads-p_set': undefined, [name]: content });
  expect(attributesOf(grid.loads, 'd').mw).toBe(10);
});

it('reads columns that were renamed or moved by hand', async () => {
  const { grid } = await read({ lines: 'bus0,Bus1,name,X,S Nom\nA,007,L,12.1,100' });
  expect(attributesOf(grid.lines, 'L')).toMatchObject({ x: expect.closeTo(0.1), ratingMva: 100 });
});

it('names the series and the files that it does not read', async () => {
  const { warnings } = await read({ 'loads-p_set': ',d,gone\n0,1,2', 'links.xlsx': 'PK' });
  expect(warnings).toMatch(/tables are CSV: links\.xlsx[^]*nothing named "gone"/);
});
