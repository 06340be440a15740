import { expect, it } from 'vitest';
import { groupAlarms } from '../../../libs/alerts/groups.js';

function outage(seq, { bus = `b${seq}`, cause, ...fields } = {}) {
  return ['islanding', 'supply-loss'].map((kind) => ({
    id: `${kind}-${seq}`,
    kind,
    state: 'raised',
    severity: 'warning',
    acknowledged: false,
    raisedSeq: seq,
    raisedTime: new Date(1000 * seq).toISOString(),
    causes: [{ type: 'line.outage', line: `to-${bus}`, cause }],
    buses: [bus],
    busCount: 1,
    ...fields,
  }));
}

it('puts the alerts of one event together, by severity and then newest first', () => {
  const groups = groupAlarms([
    ...outage(1, { severity: 'critical', cause: 'ice' }),
    ...outage(2, { acknowledged: true }),
    ...outage(3, { state: 'cleared' }),
  ]);
  expect(groups.map((group) => [group.title, group.standing, group.unacknowledged])).toEqual([
    ['Line to-b1 out (ice)', 2, 2],
    ['Line to-b3 out', 0, 2],
    ['Line to-b2 out', 2, 0],
  ]);
});

it('puts what a study finds with the outage that it names, not with the event of that moment', () => {
  const [found] = outage(2, { id: 'found', kind: 'contingency', bus: 'b1', severity: 'critical' });
  expect(groupAlarms([...outage(1, { cause: 'ice' }), ...outage(2), found])).toMatchObject([
    { title: 'Line to-b1 out (ice)', severity: 'critical', standing: 3 },
    { title: 'Line to-b2 out', standing: 2 },
  ]);
});

it('marks a subject that keeps coming back', () => {
  const flaps = [1, 2, 3].flatMap((seq) =>
    outage(seq, { bus: 'x', state: seq < 3 ? 'cleared' : 'raised' }),
  );
  expect(groupAlarms([...flaps, ...outage(4)])).toMatchObject([
    { chatter: false, standing: 2 },
    { chatter: true, standing: 2, unacknowledged: 6 },
  ]);
});

it.each([
  ['the same', () => 'wind'],
  ['varied', (seq) => `fault ${seq}`],
  ['no', () => undefined],
])('keeps a storm with %s cause short, and its critical alarm on top', (_, causeOf) => {
  const alerts = Array.from({ length: 500 }, (_, seq) =>
    outage(seq, { cause: causeOf(seq), severity: seq === 77 ? 'critical' : 'warning' }),
  ).flat();
  const groups = groupAlarms(alerts);
  expect(groups.length).toBeLessThanOrEqual(8);
  expect(groups[0].alerts).toEqual(['islanding-77', 'supply-loss-77']);
  expect(groups.flatMap((group) => group.alerts).sort()).toEqual(alerts.map((a) => a.id).sort());
});

it('gives the largest loss a row of its own when all are critical', () => {
  const alerts = Array.from({ length: 500 }, (_, seq) =>
    outage(seq, { severity: 'critical', unservedMw: seq === 9 ? 900 : 100 }),
  ).flat();
  expect(groupAlarms(alerts).map((group) => group.title)).toContain('Line to-b9 out');
});
