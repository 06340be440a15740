import { outageFactors, powerFlow, readGrid, security } from 'gridwarden';
import { expect, it, vi } from 'vitest';
import { toSerializedGraph } from '../../libs/grid/serialized-graph.js';
import { randomGrid } from '../../scripts/bench/powerflow/random-grid.js';
import { triangle } from '../libs/powerflow/grids.js';
import { gridwarden, jsonLines, scratchFile } from '../support/processes.js';

const fileOf = (grid) => scratchFile('grid.json', JSON.stringify(toSerializedGraph(grid)));

it('prints the power flow after events, as JSON and as tables', async () => {
  const grid = fileOf(triangle({ ratingMva: 85 }));
  const events = scratchFile('events.jsonl', jsonLines([{ type: 'line.outage', line: 'AB' }]));
  const result = JSON.parse(
    (await gridwarden('powerflow', grid, '--events', events, '--dc', '--json')).stdout,
  );
  expect(result).toMatchObject({ seq: 1, lossesMw: 0, islands: [{ reference: 'A' }] });
  expect(result.lines.map(({ fromMw }) => fromMw && Math.round(fromMw))).toEqual([null, 0, 100]);
  const { stdout } = await gridwarden('powerflow', grid, '--events', events, '--flat-start');
  expect(stdout).toMatch(/line AC +overload +117\.8% +100\.0%/);
});

it('studies a list of contingencies', async () => {
  const list = scratchFile(
    'list.json',
    '[{"name": "corridor", "lines": ["AC", "BC"]}, {"buses": ["B"]}]',
  );
  const { stdout } = await gridwarden(
    'security',
    fileOf(triangle({ ratingMva: 85 })),
    '--list',
    list,
  );
  expect(stdout).toMatch(/corridor +100\.0 +2/);
  expect(stdout).toMatch(/contingency 2 +line AC +78\.\d% +117\.8%/);
});

it('exits with 2 and the cause on bad input', async () => {
  const runs = await Promise.all([
    gridwarden('powerflow', scratchFile('edges.txt', '1 2\n2 3\n')),
    gridwarden('security', fileOf(triangle()), '--list', scratchFile('list.json', '[\n{lines}]')),
  ]);
  expect(runs).toMatchObject([
    { status: 2, stdout: '', stderr: expect.stringContaining('has an impedance') },
    { status: 2, stdout: '', stderr: expect.stringContaining('list.json:2') },
  ]);
});

it('gives the same security analysis on threads as without', async () => {
  const graph = await readGrid(fileOf(randomGrid(5, 30, 0.1)));
  const include = ['lines', 'generators', 'buses'];
  const onProgress = vi.fn();
  const threaded = await security(graph, { include, threads: 2, onProgress });
  expect(threaded).toEqual(await security(graph, { include }));
  const { length } = threaded.contingencies;
  expect(onProgress).toHaveBeenLastCalledWith(length, length);
  await expect(security(graph, { threads: 0 })).rejects.toThrow('threads must be');
});

it('solves a graph, and gives its outage factors', async () => {
  const graph = await readGrid(fileOf(triangle()));
  expect(powerFlow(graph, { dc: true }).lines[2].fromMw).toBeCloseTo(200 / 3, 6);
  expect(outageFactors(graph, 'AB').get('AC')).toBeCloseTo(1, 9);
});
