import { expect, it } from 'vitest';
import { attributesOf, linesOf } from '../fixtures.js';
import { gridReader } from '../samples.js';

const read = gridReader();
const lines = 'From,To\n1,2\n2,3\n';

it.each([
  'Subtotal North,,40',
  'Sub-total,,40',
  ',North total,40',
  'Total: area 2,,40',
  'Zwischensumme,,40',
])('leaves out the row %s, and says so', async (row) => {
  const buses = `Bus,Name,Load (MW)\n1,A,0\n2,B,40\n${row}\n3,C,10\nTotal,,50\n`;
  const { grid, warnings } = await read('grid', { 'buses.csv': buses, 'lines.csv': lines });
  expect(grid.buses.ids).toEqual(['1', '2', '3']);
  expect(warnings).toMatch(/buses.csv:4: took .* for a row of totals/);
});

it('keeps a bus whose name only looks like a total', async () => {
  const { grid } = await read('grid', {
    'buses.csv': 'Name,Load (MW)\nTotal Refinery,5\nSummerside,1\nTotal,6\n',
    'lines.csv': 'From,To,Rating\nTotal Refinery,Summerside,9\nTotal,,9\n',
    'loads.csv': 'Bus,MW\nTotal Refinery,2\nSubtotal,2\nSummerside,1\n',
  });
  expect(grid.buses.ids).toEqual(['Total Refinery', 'Summerside']);
  expect([grid.lines.count, grid.loadMw(0), grid.loadMw(1)]).toEqual([1, 7, 2]);
});

it.each(['[-],[-],[kW]', 'Units,,kW', 'Code,Label,(kW)'])(
  'takes %s for units, each time',
  async (row) => {
    const head = `Bus,Name,Load\n${row}\n`;
    const buses = `${head}1,A,0\n2,B,400\n${head}3,C,10\n`;
    const { grid } = await read('grid', { 'buses.csv': buses, 'lines.csv': lines });
    expect([grid.buses.ids, attributesOf(grid.buses, '2')]).toEqual([
      ['1', '2', '3'],
      { name: 'B', loadMw: 0.4 },
    ]);
  },
);

it.each([
  ['NORTHFIELD', 'Northfield'],
  ['St. Ives', 'St Ives'],
  ['Zu\u0308rich', 'Zürich'],
])('warns of %s beside %s, or merges them where a table lists the buses', async (typed, name) => {
  const text = `from,to\n${typed},a1-12\n${name},a11-2\n`;
  for (const file of ['a.csv', 'a.txt']) {
    const { grid, warnings } = await read(file, text);
    expect(grid.buses.count).toBe(4);
    expect(warnings).toMatch(new RegExp(`Unicode form: "${typed}" and "${name}"$`, 'm'));
  }
  const listed = await read('grid', {
    'buses.csv': `name\n${name}\na1-12\na11-2\n`,
    'lines.csv': text,
  });
  expect(linesOf(listed.grid)[0]).toEqual(['1', name, 'a1-12']);
  expect(listed.warnings).toContain(`took "${typed}" for the bus "${name}"`);
});

it("makes elements of loads that have ids, and keeps the bus's whole load", async () => {
  const loads = 'Load ID,Bus,P (kW),Status\nmill,2,500,on\nkiln,2,250,off\nTotal,,750,\n';
  const { grid } = await read('grid', { 'lines.csv': lines, 'loads.csv': loads });
  expect([grid.loads.ids, grid.loads.out]).toEqual([['mill', 'kiln'], 1]);
  expect(attributesOf(grid.buses, '2').loadMw).toBe(0.5);
});

it("reads another's table of switches only when asked", async () => {
  const files = {
    'lines.csv': lines,
    'Switches.csv': 'Switch,From,To,Type,Status\nQ1,1,3,Isolator,open\n',
  };
  const plain = await read('grid', files);
  expect([plain.grid.switches.count, plain.warnings]).toEqual([
    0,
    expect.stringContaining('--substations'),
  ]);
  const { switches } = (await read('grid', files, { substations: true })).grid;
  expect([attributesOf(switches, 'Q1'), switches.out]).toEqual([{ switchType: 'disconnector' }, 1]);
});

it('reads the attributes of substations and equipment by their exact names', async () => {
  const { grid } = await read('grid', {
    'buses.csv':
      'id,inService,loadMw,nodeType,substationName\n1,true,,busbar,Ashby\n2,true,5,node,\n',
    'lines.csv': 'id,from,to,toB,temporaryLimits\nL,1,2,-0.5,"[{""mva"":9,""seconds"":60}]"\n',
    'generators.csv': 'id,bus,gridForming,Power Factor\nG,1,false,85%\n',
    'loads.csv': 'id,bus,inService,mw,inBusLoad\nA,2,true,5,true\nB,2,true,1,\n',
    'switches.csv': 'id,from,to,inService\nS,1,2,false\n',
  });
  expect(attributesOf(grid.buses, '1')).toEqual({ nodeType: 'busbar', substationName: 'Ashby' });
  expect(attributesOf(grid.lines, 'L')).toEqual({
    toB: -0.5,
    temporaryLimits: [{ mva: 9, seconds: 60 }],
  });
  expect(attributesOf(grid.generators, 'G')).toEqual({ gridForming: false });
  expect([grid.loadMw(1), grid.switches.ids]).toEqual([6, ['S']]);
});
