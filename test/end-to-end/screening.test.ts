import { Value } from '@sinclair/typebox/value';
import { describe, expect, it } from 'vitest';
import { toNativeJson } from '../../libs/formats/json/read.js';
import * as schemas from '../../libs/studies/islanding/schemas.js';
import { gridwarden, jsonLines, scratchFile } from '../support/processes.js';
import { outage, smallGrid } from '../support/small-grid.js';

const run = (command, ...args) =>
  gridwarden(command, scratchFile('grid.json', toNativeJson(smallGrid())), ...args);

/** The command's JSON, which must fit the schema that the routes publish. */
async function json(schema, ...args) {
  const { status, stdout, stderr } = await run(...args, '--json');
  expect(status, stderr).toBe(0);
  const result = JSON.parse(stdout);
  expect([...Value.Errors(schema, result)]).toEqual([]);
  return result;
}

describe('contingencies', () => {
  it('counts and ranks, after the events given', async () => {
    const { stdout } = await run('contingencies');
    expect(stdout).toMatch(/pairs of lines +3\n/);
    expect(stdout).toMatch(/lines AB, CA +B, C, D and 2 more +150\.0 +10\n/);
    const events = scratchFile('events.jsonl', jsonLines([outage('CA')]));
    const flags = ['--events', events, '--depth', 3, '--top', 1, '--elements', 'lines'];
    expect(await json(schemas.contingenciesResultSchema, 'contingencies', ...flags)).toMatchObject({
      counts: { 1: 6, 2: 0, 3: 0 },
      worst: [{ lines: ['AB'], buses: [], lossPairs: 10, lossMw: 150 }],
    });
  });

  it("evaluates the user's own list and flags", async () => {
    const list = scratchFile('list.json', JSON.stringify([{ name: 'unit', generators: ['GP'] }]));
    const flags = ['--list', list, '--lines', 'AB, BC', '--buses', 'F'];
    const result = await json(schemas.evaluateResultSchema, 'contingencies', ...flags);
    expect(result.contingencies).toMatchObject([
      { name: 'unit', lossMw: 5, lossPairs: 0 },
      { lines: ['AB', 'BC'], buses: ['F'], lossMw: 60, cutOff: ['B'], islands: 3 },
    ]);
  });

  it('names the place of a fault in a list', async () => {
    const list = scratchFile('list.json', '[\n{"lines": [AB]}]');
    const { status, stderr } = await run('contingencies', '--list', list);
    expect([status, stderr]).toEqual([2, expect.stringContaining('list.json:2:')]);
  });
});

describe('mincut and path', () => {
  it('find the lines that black out an area', async () => {
    const cut = await json(schemas.minCutResultSchema, 'mincut', '--to', 'B,C');
    expect(cut).toMatchObject({ value: 2, lines: ['AB', 'CA'], loadMw: 150 });
    expect((await run('mincut', '--from', 'F', '--to', 'A')).stdout).toMatch(/CD +C +D\n/);
  });

  it('find paths and neighbourhoods', async () => {
    const path = await json(schemas.pathResultSchema, 'path', '--from', 'F', '--to', 'B');
    expect(path.lines).toEqual(['EF', 'DE', 'CD', 'BC']);
    expect((await run('path', '--from', 'D')).stdout).toContain('generator GA at bus A: 2 lines');
    const near = await json(schemas.neighbourhoodResultSchema, 'path', '--from', 'A', '--hops', 1);
    expect(near.lines).toEqual(['AB', 'BC', 'CA']);
  });

  it.each([
    [['mincut', '--from', 'A', '--to', 'B,A'], 'bus "A" is in both from and to'],
    [['path', '--from', 'A', '--to', 'Z'], 'to: unknown bus "Z"'],
  ])('exit with 2 on %j', async (args, message) => {
    expect(await run(...args)).toMatchObject({ status: 2, stderr: `gridwarden: ${message}\n` });
  });
});
