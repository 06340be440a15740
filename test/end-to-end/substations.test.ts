import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import {
  analyze,
  Client,
  demoGrid,
  faults,
  powerFlow,
  readGrid,
  serve,
  withSubstations,
} from 'gridwarden';
import { expect, it, onTestFinished } from 'vitest';
import { writeGrid } from '../../libs/formats/write-grid.js';
import { fromGraph } from '../../libs/grid/graphology.js';
import { startMonitor } from '../support/monitor.js';
import {
  collect,
  eventually,
  gridwarden,
  listening,
  parseLines,
  scratchFile,
  scratchFolder,
} from '../support/processes.js';

const plain = demoGrid({ buses: 60 });
const graph = withSubstations(plain);
const grid = fromGraph(graph);
// Two loads, each with the breaker of its own bay.
const [first, second] = grid.loads
  .inOrder()
  .map((slot) => ({
    load: grid.loads.id(slot),
    mw: grid.loads.number('mw', slot),
    breaker: grid.buses.id(grid.loads.bus(slot)).replace(/\.c$/, ''),
  }))
  .filter(({ breaker }) => breaker.includes('.Q'));
const open = ({ breaker }) => ({ type: 'switch.open', switch: breaker });

async function run(...args) {
  const { status, stdout, stderr } = await gridwarden(...args, '--json');
  expect(status, stderr).toBe(0);
  return parseLines(stdout);
}

async function saved(what = grid, name = 'grid.json') {
  const path = join(scratchFolder(), name);
  await writeGrid(what, path);
  return path;
}

it('takes switches through what-if, look-back, the studies, export and load', async () => {
  const { client, monitor } = await startMonitor({ grid: graph });
  const supposed = await client.whatIf([open(first)]);
  expect([supposed.before.unservedMw, supposed.after.unservedMw]).toEqual([0, first.mw]);
  expect((await client.faults()).faults).toEqual(faults(graph).faults);
  expect((await client.exposures({ seq: 0 })).seq).toBe(0);
  expect(JSON.stringify(await client.check())).toContain(`"switches":${grid.switches.count}`);

  await client.send([open(first), open(second), { ...open(second), type: 'switch.close' }]);
  expect((await client.summary({ seq: 3 })).unservedMw).toBe(first.mw);
  expect((await client.history({ seq: 2 })).summary.unservedMw).toBeCloseTo(first.mw + second.mw);
  expect((await client.powerFlow({ seq: 2 })).unservedMw).toBeCloseTo(first.mw + second.mw);

  const out = join(scratchFolder(), 'export');
  await run('export', '--url', monitor.url, '--from', 1, '--out', out);
  const steps = await run('replay', join(out, 'grid.json'), join(out, 'events.jsonl'));
  expect(steps.at(-1).summary).toEqual(await client.summary());

  // The open breaker stays open in an edition in which its load has grown.
  const edition = fromGraph(withSubstations(plain));
  edition.loads.assign(edition.loads.find(first.load), { mw: 77 });
  await run('load', await saved(edition), '--url', monitor.url);
  await eventually(async () => expect((await client.summary()).unservedMw).toBe(77));
});

it.each([
  ['load', second.load],
  ['switch', second.breaker],
])('filters the stream and webhooks by %s', async (kind, id) => {
  const bodies = [];
  const receiver = createServer(async (request, response) => {
    bodies.push(await text(request));
    response.end();
  }).listen(0, '127.0.0.1');
  await once(receiver, 'listening');
  onTestFinished(() => void receiver.close());
  const url = `http://127.0.0.1:${receiver.address().port}/`;
  const config = { webhooks: [{ url, secret: 'a-secret-of-sufficient-length-0123' }] };
  const { client, call } = await startMonitor({ grid: graph, config });
  const filter = { kind: ['supply-loss'], [kind]: [id] };
  const subscribed = await call('subscriptions/one', {
    method: 'PUT',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ url, filter }),
  });
  expect(subscribed.filter).toEqual(filter);
  const stream = collect(client, { after: 0, filter });
  await client.send([open(first), open(second)]);
  await stream.reaches(2);
  expect(stream.alerts.map(({ alert }) => alert.seq)).toEqual([2]);
  await eventually(() => expect(bodies.join()).toContain(`"${second.breaker}"`));
  expect(bodies.join()).not.toContain(`"${first.breaker}"`);
});

it.each(['grid.json', 'grid.graphml', 'grid.geojson', 'tables'])(
  'keeps loads and switches in %s',
  async (name) => {
    const read = await readGrid(await saved(grid, name));
    expect(faults(read)).toEqual(faults(graph));
    expect(analyze(read)).toEqual(analyze(graph));
    expect(powerFlow(read).lossesMw).toBeCloseTo(powerFlow(graph).lossesMw, 8);
  },
);

it.each(['grid.txt', 'lines.csv'])('warns that %s holds no switches', async (name) => {
  const warnings = [];
  await writeGrid(grid, join(scratchFolder(), name), { warn: (said) => warnings.push(said) });
  expect(warnings.join()).toMatch(/switch/);
});

it('replays a table of switchings', async () => {
  const rows = `Action,Switch\nOpen,${first.breaker}\nClose,${first.breaker}\n`;
  const steps = await run('replay', await saved(), scratchFile('log.csv', rows));
  expect(steps.slice(-2).map(({ summary }) => summary.unservedMw)).toEqual([first.mw, 0]);
});

it('gives the research commands the electrical buses', async () => {
  const [before, after] = [await saved(fromGraph(plain)), join(scratchFolder(), 'ring.json')];
  await run('generate', 'substations', '--grid', before, '--layout', 'ring', '--out', after);
  expect(readFileSync(after, 'utf8')).toContain('"disconnector"');
  for (const command of ['attack', 'islands', 'distributions', 'correlate']) {
    const [ours, expected] = await Promise.all([run(command, after), run(command, before)]);
    expect(ours, command).toEqual(expected);
  }
});

it('plays the demo on substations, but keeps to the plain grid of a kept folder', async () => {
  const flags = ['--buses', 60, '--rate', 20];
  const events = (demo) => new Client(demo.url).pastEvents();
  const data = join(scratchFolder(), 'data');
  const [demo, kept] = await Promise.all([
    listening('demo', ...flags),
    serve({ grid: plain, data, port: 0 })
      .then((monitor) => monitor.stop())
      .then(() => listening('demo', ...flags, '--data', data)),
  ]);
  await eventually(async () => expect(await events(demo)).toContain('switch.open'));
  await eventually(async () => expect(await events(kept)).toContain('line.outage'));
});
