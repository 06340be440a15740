import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { analyzeGrid } from '../../../../libs/studies/centrality/analyze.js';
import { describeWithData, sharedPath } from '../../../support/shared-data.js';
import { attributesOf, linesOf } from '../fixtures.js';
import { gridReader, sheetData, workbook } from '../samples.js';

const read = gridReader();
const lines =
  'Line ID,From Bus,To Bus,X,Rating (kVA),Status,Owner\nL1,007,7,0.25,1500,yes,N\nL2,7,Zürich,1.125,,no,S\n';
const german = lines.replaceAll(',', ';').replaceAll('.', ',').replace('1500', '1.500');

it.each([
  ['plain', 'a.csv', lines],
  ['tabs', 'a.TSV', lines.replaceAll(',', '\t')],
  ['semicolons and decimal commas', 'a.csv', german],
  ['Windows-1252', 'a.csv', Buffer.from(german, 'latin1')],
  ['UTF-16', 'a.txt', Buffer.from(`\ufeff${lines.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['gzip', 'a.CSV.GZ', gzipSync(lines)],
  [
    'titles, comments and blanks',
    'a.csv',
    `Export, 2026\n\n# from, to\n${lines.replace('\nL2', '\n,,,\n# x\nL2')}Total,,,1,,,\n`,
  ],
  ['a row of units', 'a.csv', lines.replace(' (kVA)', '').replace('\nL1', '\n,,,p.u.,[kVA],,\nL1')],
  ['stray spaces', 'a.csv', lines.replaceAll(',', ' , ')],
  [
    'quotes',
    'a.csv',
    lines.replace('007', '="007"').replace('Zürich', "'Zürich'").replace(',N\n', ',"a,\n""b"""\n'),
  ],
  ['a repeated header', 'a.csv', lines.replace('L2', `${lines.split('\n')[0]}\nL2`)],
  [
    'other names',
    'a.csv',
    lines.replace(/.*/, 'UID,BUS1,bus_2,Reactance,s_nom_kva,in service,Owner'),
  ],
])('reads a table of lines with %s', async (_, name, content) => {
  const { grid, warnings } = await read(name, content);
  expect(linesOf(grid)).toEqual([
    ['L1', '007', '7'],
    ['L2', '7', 'Zürich'],
  ]);
  expect([attributesOf(grid.lines, 'L1'), attributesOf(grid.lines, 'L2')]).toEqual([
    { x: 0.25, ratingMva: 1.5 },
    { x: 1.125 },
  ]);
  expect([grid.lines.inService(0), grid.lines.inService(1)]).toEqual([true, false]);
  expect(warnings).toContain('columns ignored: Owner');
});

it('refuses a number that reads two ways, until --decimal settles it', async () => {
  const text = 'id;from;to;rating\n1;a;b;1,200\n';
  await expect(read('a.csv', text)).rejects.toThrow(/a.csv:2:4: rating: .*--decimal/);
  for (const [decimal, ratingMva] of [
    ['comma', 1.2],
    ['point', 1200],
  ]) {
    expect(attributesOf((await read('a.csv', text, { decimal })).grid.lines, '1')).toEqual({
      ratingMva,
    });
  }
});

it('maps columns, with units, and refuses a mapping that matches nothing', async () => {
  const text = 'A,B,Len,Owner\n1,2,500,N\n';
  await expect(read('a.csv', text)).rejects.toThrow('--column "line.from=HEADER"');
  const column = ['from=A', 'line.to=b', 'lengthKm=Len:m', 'owner=Owner'];
  expect(attributesOf((await read('a.csv', text, { column })).grid.lines, '1')).toEqual({
    lengthKm: 0.5,
    owner: 'N',
  });
  await expect(read('a.csv', text, { column: [...column, 'x=Nope'] })).rejects.toThrow(
    'no column is named "Nope"',
  );
});

it('reads another code page when told to', async () => {
  const bytes = Buffer.from('id,from,to\n1,\xa3\xf3d\x9f,b\n', 'latin1');
  expect((await read('a.csv', bytes, { encoding: 'cp1250' })).grid.buses.id(0)).toBe('Łódź');
});

it('keeps an edge list with a third column an edge list, and says so', async () => {
  const { grid, warnings } = await read('a.csv', 'from,to,x\n1,2,0.5\n');
  expect(attributesOf(grid.lines, '1')).toEqual({ weight: 0.5 });
  expect(warnings).toContain('--column "x=x"');
});

it('passes over the title of an edge list, but never a row of data or a header', async () => {
  const { grid, warnings } = await read('a.txt', 'Export\nof the western grid, May\n\n1 2\n2 3\n');
  expect([grid.lines.count, warnings]).toEqual([2, expect.stringContaining('for a title')]);
  for (const text of ['1 2 3 4\n1 2\n', 'a\nb c\n', 'id from to x\n1 2 3\n']) {
    await expect(read('a.txt', text)).rejects.toThrow('a.txt:1:');
  }
});

it('reads a folder, converting ohms and adding up loads', async () => {
  const { grid, warnings } = await read('grid', {
    'Buses.csv': "name,v_nom,x,y,type\n's-Gravenhage,20,4.3,52.1,AC\n't Zand,20,4.7,52.8,AC\n",
    'lines.csv': "name,bus0,bus1,x,s_nom\n1,'s-Gravenhage,'t Zand,2,50\n",
    'transformers.csv': "name,bus0,bus1,x,s_nom\n1,'s-Gravenhage,'t Zand,0.1,50\n",
    'loads.csv': "bus,p_set\n't Zand,2\n't Zand,3\n",
    'lines_old.csv': 'from,to\n8,9\n',
  });
  expect(attributesOf(grid.buses, "'t Zand")).toMatchObject({ lon: 4.7, lat: 52.8, loadMw: 5 });
  expect(['1', 'transformer:1'].map((id) => attributesOf(grid.lines, id).x)).toEqual([0.5, 0.2]);
  expect(warnings).toContain('not read: lines_old.csv');
});

it('lists several faults, each with its file, line and column', async () => {
  const { faults } = await read('grid', {
    'bus.csv': 'id,load,lat\n1,lots,0\n2,1,95\n2,1,0\n',
    'branch.csv': 'from,to,x\n1,9,0.1\n1,2,0,5\n',
  }).catch((error) => error);
  expect(faults.map(({ message }) => message.replace(/^\S*\//, ''))).toEqual([
    'bus.csv:2:2: load: "lots" is not a number',
    'bus.csv:3:3: lat: lat must be at most 90, not 95',
    'bus.csv:4:1: id: the id "2" is already in use',
    'branch.csv:2:2: to: unknown bus "9"',
    expect.stringContaining('branch.csv:3: this row has 4 cells and the header has 3'),
  ]);
});

it('reads the worksheets of a workbook', async () => {
  const seven = '<c s="1"><v>7</v></c>';
  const sheets = {
    Notes: sheetData(['hello']),
    Buses: sheetData(
      ['Our buses'],
      ['Bus', 'Name', 'Load'],
      [seven, '<c t="s"><v>0</v></c>', 1.125],
      [7, '<c r="C4"><f>1+1</f><v>2</v></c>'],
    ),
    Lines: sheetData(['From', 'To', 'In service'], [seven, 7, '<c t="b"><v>0</v></c>']),
  };
  const { grid, warnings } = await read(
    'a.XLSX',
    workbook(sheets, ['<r><t>No</t></r><r><t>rth</t></r>']),
  );
  expect(['007', '7'].map((id) => attributesOf(grid.buses, id))).toEqual([
    { name: 'North', loadMw: 1.125 },
    { loadMw: 2 },
  ]);
  expect([linesOf(grid), grid.lines.out]).toEqual([[['1', '007', '7']], 1]);
  expect(warnings).toContain('not read: [Notes]');
});

it('refuses a workbook that is a bomb', async () => {
  await expect(read('a.xlsx', workbook({ Lines: ' '.repeat(33 << 20) }))).rejects.toThrow(
    'unpacks to over the limit',
  );
}, 30_000);

describeWithData('public tables', () => {
  it('reads ENTSO-E to its published counts', async () => {
    const grid = await readCompactGrid(sharedPath('grids/entsoe'));
    const report = analyzeGrid(grid);
    expect(report.summary).toMatchObject({
      buses: 8807,
      lines: 12_252,
      islands: 138,
      largestIsland: 8422,
      connectivity: 70_925_470,
    });
    expect([...report.lines()].filter(({ lossPairs }) => lossPairs > 0)).toHaveLength(1906);
    expect(attributesOf(grid.buses, '1')).toEqual({ kv: 380, lon: 39.726563, lat: 21.665086 });
  }, 60_000);

  it('reads the same RTS-GMLC from its three forms', async () => {
    const shapes = ['matpower/case_RTS_GMLC.m', 'psse/RTS-GMLC.RAW', 'rts-gmlc'].map(
      async (path) => {
        const grid = await readCompactGrid(sharedPath('grids', path));
        return {
          loads: Object.fromEntries(
            grid.buses.ids.map((id, bus) => [id, grid.buses.number('loadMw', bus)]),
          ),
          lines: linesOf(grid)
            .map(([, ...ends]) => ends.sort().join())
            .sort(),
        };
      },
    );
    const [first, ...others] = await Promise.all(shapes);
    expect([first.lines.length, Object.values(first.loads).reduce((a, b) => a + b)]).toEqual([
      120, 8550,
    ]);
    expect(others).toEqual([first, first]);
  });
});
