import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkGridOutput, checkOutput } from '../../../libs/formats/output/checks.js';
import { readList } from '../../../services/cli/input/study-input.js';
import { gridwarden, scratchFile, scratchFolder } from '../../support/processes.js';

it('reads a list of contingencies in the code page of --encoding', async () => {
  const list = scratchFile('list.json', Buffer.from('[{"name":"\xcb\xdd\xcf"}]', 'latin1'));
  expect(await readList({ list, encoding: 'windows-1251' })).toEqual([{ name: 'ЛЭП' }]);
});

it('does not let a list and events share standard input', async () => {
  const run = await gridwarden('security', 'grid.json', '--list', '-', '--events', '-');
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining('cannot both read') });
});

it('takes a folder for a grid, unless it is the input, and for nothing else', async () => {
  const folder = scratchFolder();
  await expect(checkGridOutput(folder)).resolves.toBeUndefined();
  await expect(checkGridOutput(folder, [`${folder}/`])).rejects.toThrow('is an input');
  await expect(checkOutput(folder)).rejects.toThrow('it is a folder');
});

it('refuses two outputs that are one file under different names', async () => {
  const folder = scratchFolder();
  const [csv, events] = [join(folder, 'out'), `${folder}/./out`];
  const grid = scratchFile('grid.txt', '1 2\n');
  const run = await gridwarden('attack', grid, '--csv', csv, '--emit-events', events);
  expect([run.status, existsSync(csv)]).toEqual([2, false]);
});
