import { expect, it } from 'vitest';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { describeWithData, sharedPath } from '../../support/shared-data.js';
import { attributesOf, linesOf } from './fixtures.js';
import { gridReader, smallGexf, smallGml, smallGraphMl, smallPandapower } from './samples.js';

const read = gridReader();

it.each([
  ['a.gml', smallGml],
  ['gml.txt', smallGml],
  ['a.GraphML', smallGraphMl],
  ['a.gexf', smallGexf],
  ['gexf.txt', smallGexf],
])('reads %s', async (name, content) => {
  const { grid, warnings } = await read(name, content);
  expect(linesOf(grid).join(' ')).toBe('1,007,7 2,007,7');
  expect(attributesOf(grid.buses, '007')).toMatchObject({
    name: 'Zürich & Co',
    lat: 47.4,
    value: 1,
  });
  expect([attributesOf(grid.lines, '1'), grid.lines.inService(1)]).toEqual([
    { weight: 2.5 },
    false,
  ]);
  expect(warnings).toContain('the graph is directed');
});

it.each([
  [
    'a.graphml',
    '<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>',
    ':1:14: XML entity',
  ],
  ['a.graphml', `<graphml>${'<a>'.repeat(99)}`, 'nest deeper'],
  ['a.graphml', smallGraphMl.slice(0, -10), 'not valid XML'],
  ['a.xml', '<html/>', 'other than GraphML and GEXF'],
  ['a.gml', `graph [ ${'a [ '.repeat(99)}`, 'nest deeper'],
  ['a.gml', smallGml.replace('id 7', 'id 8'), ':3: line "1": unknown bus "7" (and 1 more)'],
  ['a.json', smallPandapower.replace('[0,1.02]', '[9,1.02]'), 'ext_grid 0: unknown bus "9"'],
])('refuses %s, case %#', async (name, content, reason) => {
  await expect(read(name, content)).rejects.toThrow(reason);
});

describeWithData('public graphs', () => {
  it('reads the political blogs with their labels and repeated links', async () => {
    const grid = await readCompactGrid(sharedPath('grids/graphs/polblogs.gml'));
    const pairs = linesOf(grid)
      .filter(([, from, to]) => from !== to)
      .map(([, ...ends]) => ends.sort().join());
    expect([grid.buses.count, new Set(pairs).size]).toEqual([1490, 16_714]);
    expect(attributesOf(grid.buses, '1').value).toBe(0);
  });
});
