import { expect, it } from 'vitest';
import { demoGrid } from '../../../../libs/generators/demo-grid.js';
import { storm } from '../../../../libs/generators/storm.js';
import { withLoadCurve } from '../../../../libs/generators/telemetry/load-curve.js';
import { startingPoints } from '../../../../libs/generators/telemetry/points.js';
import { Engine } from '../../../../libs/topology/engine.js';
import { summarise } from '../../../../libs/topology/totals.js';
import { outage, smallGrid } from '../../../support/small-grid.js';
import { at, fedStages, load, scan, status } from './feed.js';

const points = [
  status('EF'),
  status('DE'),
  load('F', { scale: 0.001, deadband: 0.5 }),
  load('E'),
  load('Q', { silenceSeconds: 30 }),
];
const ofKind = (kind, { alerts }) => alerts.filter((alert) => alert.kind === kind);
const pointOf = (feed, point) => feed.router().telemetry.describe({ point }, 0).points[0];

it('counts as unserved the last good load, though its zero comes before the trip in the scan', () => {
  const feed = fedStages({ points });
  feed.send(scan({ F: 61_000 }));
  feed.send(scan({ F: 61_400 }));
  const [alert] = ofKind('supply-loss', feed.send(scan({ F: 0, EF: 1 })));
  expect(alert).toMatchObject({
    seq: 3,
    unservedMw: 61,
    causes: [{ type: 'line.outage', line: 'EF' }],
  });
  expect(feed.send(scan({ F: 0, EF: 1 })).alerts).toEqual([]);
  expect(feed.summary.unservedMw).toBe(61);
  feed.send(scan({ F: 20_000, EF: 2 }));
  expect(pointOf(feed, 'F').value).toBe(20);
});

it.each([
  ['2 s before the trip', [0], 2, 61],
  ['twice, within the deadband', [300, 0], 5, 61],
  ['11 s before the trip', [0], 11, 0],
  ['and gives way to a new value', [0, 20_000], 2, 20],
])('counts the right load as unserved when a zero comes %s', (_, values, seconds, unservedMw) => {
  const feed = fedStages({ points });
  feed.send(scan({ F: 61_000 }));
  for (const F of values) {
    feed.send(scan({ F }));
    feed.seconds += seconds;
  }
  const alerts = ofKind('supply-loss', feed.send(scan({ EF: 1 })));
  expect(alerts.map((alert) => alert.unservedMw)).toEqual(unservedMw ? [unservedMw] : []);
  feed.send(scan({ F: 0, EF: 1 }));
  expect(feed.summary.unservedMw).toBe(unservedMw);
});

it('mends an early zero at the next scan, where the trip is an event of its own', () => {
  const feed = fedStages({ points });
  for (const event of [scan({ F: 0 }), outage('EF'), scan({ F: 0 })]) feed.send(event);
  expect(feed.summary.unservedMw).toBe(50);
});

it('applies the rest of a scan, and counts and shows what it could not', () => {
  const feed = fedStages({ points });
  feed.send(scan({ E: 44 }, { time: at(-1) }));
  const values = scan({ nobody: 1, F: 'much', E: { value: 1, time: at(-9) }, DE: 1 });
  expect(feed.send(values)).toMatchObject({
    status: 'accepted',
    reason: '3 of the scan\'s 4 values were not used; the first: unknown point "nobody"',
  });
  feed.send(values);
  expect(feed.summary.unservedMw).toBe(94);
  expect(feed.letters).toHaveLength(1);
  expect(feed.router().telemetry.describe({}, 0).counts).toMatchObject({
    unknownPoints: 2,
    badValues: 2,
    lateValues: 2,
  });
});

it('keeps the last good value of a doubtful point, and shows it on the alerts that rest on it', () => {
  const feed = fedStages({ points });
  feed.send(scan({ F: { value: 1, quality: 'invalid' }, Q: { value: 1, quality: 'test' } }));
  const [raised] = ofKind('supply-loss', feed.send(scan({ EF: 1 })));
  expect(raised).toMatchObject({ unservedMw: 50, doubtful: [{ point: 'F', reason: 'invalid' }] });
  const [moving] = ofKind('supply-loss', feed.send(scan({ EF: 0 })));
  expect(moving).toMatchObject({ state: 'updated', unservedMw: 50, doubtfulCount: 2 });
  expect(moving.doubtful[0]).toMatchObject({ point: 'EF', reason: 'in-transit' });
  const [good] = ofKind('supply-loss', feed.send(scan({ EF: 1, F: 0 })));
  expect(good.doubtful).toBeUndefined();
});

it('finds a silent point, and then a silent feed', () => {
  const feed = fedStages({ points });
  const tick = (seconds) => {
    feed.seconds = seconds;
    return feed.control({ type: 'tick' });
  };
  feed.send(scan({ Q: 5, EF: 1 }));
  expect([29, 30].map((seconds) => feed.router().isDue(Date.parse(at(seconds))))).toEqual([
    false,
    true,
  ]);
  expect(tick(30).alerts).toEqual([]);
  expect(pointOf(feed, 'Q')).toMatchObject({ doubt: 'silent', value: 5 });
  const silence = tick(60);
  expect(ofKind('monitor', silence)).toMatchObject([{ state: 'raised', severity: 'critical' }]);
  expect(ofKind('supply-loss', silence)[0].doubtful.map(({ point }) => point)).toEqual(['EF', 'F']);
  expect(ofKind('monitor', feed.send(scan({})))).toMatchObject([{ state: 'cleared' }]);
  expect(feed.router().telemetry.describe({ doubtful: true }, 0).points).toMatchObject([
    { point: 'Q' },
  ]);
});

it('holds an override against the feed and a new map, until it is released', () => {
  const feed = fedStages({ points });
  const order = {
    type: 'point.override',
    point: 'EF',
    value: 'open',
    by: 'desk 2',
    cause: 'seen open',
  };
  const [alert] = ofKind('supply-loss', feed.send(order));
  expect(alert.message).toContain('point EF overridden by desk 2: seen open');
  expect(alert.doubtful).toMatchObject([{ reason: 'overridden' }]);
  expect(feed.loadPoints([load('nowhere'), ...points])).toMatchObject({ unmatched: ['nowhere'] });
  feed.send(scan({ EF: 2 }));
  expect(pointOf(feed, 'EF')).toMatchObject({
    value: 'open',
    reported: 'closed',
    override: { by: 'desk 2' },
  });
  feed.send({ type: 'point.release', point: 'EF' });
  expect(feed.summary.unservedMw).toBe(0);
  expect(feed.send({ ...order, value: 3 }).reason).toContain('is a status');
});

it('does not update the alert of an island for each small move of its load', () => {
  const grid = smallGrid();
  grid.addGenerator('GF', 'F', { mw: 10, maxMw: 500 });
  const feed = fedStages({ grid, points: [load('F')] });
  feed.send(outage('EF'));
  const updates = [51, 49, 54, 46, 60, 58].flatMap((F) =>
    ofKind('islanding', feed.send(scan({ F }))),
  );
  expect(updates).toMatchObject([
    { loadMw: 60, message: expect.stringContaining('after new measurements') },
  ]);
});

it('takes a scan that is larger than any other event may be', () => {
  const feed = fedStages({ points: [load('F')], restarts: false });
  const values = Array.from({ length: 30_000 }, (_, index) => ({ point: 'F', value: index }));
  expect(feed.send({ type: 'telemetry', values })).toMatchObject({ status: 'accepted', seq: 1 });
  expect(pointOf(feed, 'F').value).toBe(29_999);
});

it('gives the same alerts in a storm of scans on any partitions, with or without restarts', () => {
  const grid = demoGrid({ buses: 60 });
  const play = (options) => {
    const feed = fedStages({ grid, points: startingPoints(grid), ...options });
    const events = withLoadCurve(storm(grid, { seed: 3 }), grid, 3);
    const alerts = Array.from({ length: 120 }, () => feed.send(events.next().value).alerts);
    expect(feed.letters).toEqual([]);
    expect(feed.summary).toEqual(summarise(120, new Engine(feed.router().grid).totals()));
    return alerts.flat();
  };
  const alerts = play({ partitions: 1, restarts: false });
  expect(alerts.length).toBeGreaterThan(5);
  expect(play({ partitions: 3 })).toEqual(alerts);
});
