import { truncateSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { FileError } from '../../../libs/grid/errors.js';
import { limits } from '../../../libs/grid/limits.js';
import { scratchFiles, smallCase, smallJson } from './fixtures.js';

const write = scratchFiles();

it.each([
  ['case.M', smallCase, 'small', 4],
  ['case.txt', `% a comment\n${smallCase}`, 'small', 4],
  ['script', smallCase.replace(/^.*\n/, ''), 'script', 4],
  ['north.JSON', smallJson, 'north', 3],
  ['north.dat', smallJson, 'north', 3],
  ['named.json', '{"attributes":{"name":"Alps"},"nodes":[{"key":1}]}', 'Alps', 1],
  ['west.v2.csv', '0,1,5\n', 'west.v2', 2],
])('picks the reader and the name for %s', async (file, content, name, buses) => {
  const grid = await readCompactGrid(write(file, content));
  expect([grid.attributes.name, grid.buses.count]).toEqual([name, buses]);
});

it.each([
  ['a.rawx', '{}', 'PSS/E RAWX files are not supported'],
  ['a.XLS', '1 2\n', '.xls and .ods files are not supported'],
  ['a.xlsx', 'PK\x03\x04', 'the workbook is damaged'],
  ['a.txt', 'PK\x03\x04', 'the zip archive is damaged'],
  ['a.txt', '%%MatrixMarket matrix\n2 2 1\n1 2 5\n', 'Matrix Market files are not supported'],
  ['a.m', '', 'the file is empty'],
  ['a.json', ' \n\n', 'the file is empty'],
  ['a.txt', '# nothing yet\n', 'the grid has no buses'],
  ['a.csv', 'from,to\n', 'the grid has no buses'],
  ['a.json', '{"nodes":[]}', 'the grid has no buses'],
  ['a.m', 'mpc.baseMVA = 1; mpc.bus = []; mpc.branch = [];', 'the grid has no buses'],
])('refuses %s holding %j', async (file, content, reason) => {
  const path = write(file, content);
  const error = await readCompactGrid(path).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(FileError);
  expect(error.message).toContain(`${path}: ${reason}`);
});

it('refuses a file over the size limit', async () => {
  const path = write('sparse.txt', '1 2\n');
  truncateSync(path, limits.gridFileBytes + 1);
  await expect(readCompactGrid(path)).rejects.toThrow('over the limit of 524,288,000 bytes');
});

it('passes on the warnings of the decoder and the reader', async () => {
  const warnings = [];
  const path = write('a.csv', Buffer.from('d\xe9but,fin\n1,2\n', 'latin1'));
  await readCompactGrid(path, { warn: (message) => warnings.push(message) });
  expect(warnings).toEqual([
    expect.stringContaining(`${path}:1: not UTF-8`),
    `${path}:1: took "début fin" for a header, not a line`,
  ]);
});
