import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as library from 'gridwarden';
import { describe, expect, it } from 'vitest';
import { toGraph } from '../../libs/grid/graphology.js';
import { Random } from '../../libs/graph/random/random.js';
import { meshPairs, randomPairs } from '../libs/graph/sample-graphs.js';
import { gridOf } from '../libs/generators/grids.js';
import {
  gridwarden,
  listening,
  parseLines,
  scratchFile,
  scratchFolder,
} from '../support/processes.js';

async function json(...args) {
  const { status, stdout, stderr } = await gridwarden(...args, '--json');
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

it('an emitted attack gives the batch curve at every step of the live service', async () => {
  const folder = scratchFolder();
  const [grid, storm, events] = ['grid.json', 'storm.jsonl', 'attack.jsonl'].map((name) =>
    join(folder, name),
  );
  await json('generate', 'demo', '--buses', 90, '--out', grid);
  await json('generate', 'storm', '--grid', grid, '--count', 1, '--out', storm);
  const [batch, service] = await Promise.all([
    json('attack', grid, '--events', storm, '--top', 90, '--emit-events', events),
    listening('serve', '--grid', grid, '--data', join(folder, 'data')),
  ]);
  const client = new library.Client(service.url);
  async function lossAfter(items) {
    const results = await client.send(items);
    expect(results.map(({ status }) => status)).toEqual(items.map(() => 'accepted'));
    return (await client.summary({ seq: results.at(-1).seq })).connectivityLoss;
  }

  expect(batch.initialLoss).toBeGreaterThan(0);
  expect(await lossAfter(parseLines(readFileSync(storm, 'utf8')))).toBe(batch.initialLoss);
  const live = [];
  for (const event of parseLines(readFileSync(events, 'utf8'))) {
    live.push({ bus: event.bus, loss: await lossAfter([event]) });
  }
  expect(live).toHaveLength(batch.buses);
  expect(live).toEqual(batch.steps);
});

describe('threads do not change an attack', () => {
  const random = new Random(5);
  // Interleaved, and with twins, so that ties cross the batches.
  const shapes = [1, 2, 3].map(() => randomPairs(random, 400, 60));
  const many = shapes[0].flatMap((_, line) =>
    Array.from({ length: 24 }, (_, part) => shapes[part % 3][line].map((v) => `${part}.${v}`)),
  );

  it.each([
    ['of many components', many, { strategy: 'cascading' }],
    ['of many components, cut short', many, { strategy: 'cascading', stopAtLoss: 0.5 }],
    ['of one large block', meshPairs(58), { strategy: 'cascading', stopAfter: 3 }],
    ['by initial betweenness', meshPairs(58), { strategy: 'betweenness' }],
    ['of many random runs', meshPairs(58), { strategy: 'random', runs: 1300, seed: 9 }],
  ])('%s', async (_, pairs, options) => {
    const graph = toGraph(gridOf(pairs));
    const on = (threads) => library.attack(graph, { ...options, top: 1e6, threads });
    expect(await on(3)).toEqual(await on(1));
  });
});

describe('the commands', () => {
  const path = () => scratchFile('path.txt', 'from to\na =b\n=b c\nc d\n');

  it('attack prints a table, and a curve that a spreadsheet takes as text', async () => {
    const [table, csv] = await Promise.all([
      gridwarden('attack', path(), '--count-self'),
      gridwarden('attack', path(), '--stop-after', 1, '--count-self', '--csv', '-'),
    ]);
    expect(table.stdout).toMatch(/^60% +25\.00% +1\n[^]*^1 +=b +68\.75%$/m);
    expect(csv.stdout).toBe(`step,bus,removed,loss\n1,"'=b",0.25,0.6875\n`);
  });

  it('islands, distributions and correlate read what generate writes', async () => {
    const file = join(scratchFolder(), 'demo.json');
    const { buses } = await json('generate', 'demo', '--buses', 200, '--seed', 4, '--out', file);
    const [islands, counts, correlation] = await Promise.all([
      json('islands', file, '--method', 'matrix', '--check'),
      json('distributions', file),
      json('correlate', file, '--bins', 8),
    ]);
    const graph = library.demoGrid({ buses: 200, seed: 4 });
    expect(islands.islands).toEqual(library.islands(graph).islands);
    expect(counts.islandSizes).toEqual([{ buses, islands: 1 }]);
    expect(correlation).toEqual(await library.correlate(graph, { bins: 8 }));
  });

  it('bad input exits with 2, names its cause and spoils no file', async () => {
    const grid = path();
    const out = join(scratchFolder(), 'out');
    const cases = [
      [['correlate', grid], /no coordinates/],
      [['attack', grid, '--csv', grid], /is an input/],
      [['attack', grid, '--emit-events', join(out, 'x.jsonl')], /cannot be written: no such/],
      [['generate', 'demo', '--copies', 2, '--out', out], /--copies is for lebanon/],
      [['generate', 'lebanon', '--out', `${out}.pdf`], /cannot write \.pdf/],
    ];
    const runs = await Promise.all(cases.map(([args]) => gridwarden(...args)));
    runs.forEach(({ status, stderr }, k) => {
      expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(cases[k][1]) });
    });
    expect(readFileSync(grid, 'utf8')).toContain('c d');
    expect(existsSync(out)).toBe(false);
  });
});
