import { join } from 'node:path';
import { readGrid, writeGrid } from 'gridwarden';
import { expect, it } from 'vitest';
import { gridwarden, scratchFile, scratchFolder } from '../support/processes.js';

const lines = 'Name;A;B;Ckt;Owner\nwest;4;5;1;N\neast;4;5;2;N\n';
const mapping = ['--column', 'line.from=A', '--column', 'line.to=B'];

it('convert applies a CSV log to a mapped table, and the library writes the result again', async () => {
  const log = scratchFile(
    'log.csv',
    'Time,Action,From Bus,To Bus,Ckt\n03/04/2025 10:00,Trip,5,4,2\n,explode,4,5,1\n',
  );
  const folder = scratchFolder();
  const times = ['--date-order', 'dmy', '--time-zone', 'Europe/Paris'];
  const run = await gridwarden(
    'convert',
    scratchFile('a.csv', lines),
    join(folder, 'tables'),
    '--events',
    log,
    ...mapping,
    ...times,
  );
  expect(run.stdout).toContain('Wrote 2 buses, 2 lines');
  expect(run.stderr).toContain('columns ignored: Owner');
  expect(run.stderr).toContain('log.csv:3: rejected: unknown event type "explode"');

  await writeGrid(await readGrid(join(folder, 'tables')), join(folder, 'a.graphml'));
  const graph = await readGrid(join(folder, 'a.graphml'));
  expect(graph.mapEdges((id, { inService }) => [id, inService])).toEqual([
    ['west', undefined],
    ['east', false],
  ]);
});

it('convert lists each fault on a line of its own, and exits with 2', async () => {
  const grid = scratchFile('a.csv', 'id,from,to,x\n1,a,b,big\n2,a,,1\n');
  const { status, stdout, stderr } = await gridwarden('convert', grid, '-');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/a\.csv:2:4: x: "big" is not a number\n.*a\.csv:3:3: .*\n.*2 faults\n$/);
});
