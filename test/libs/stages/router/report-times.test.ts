import { expect, it } from 'vitest';
import { batch, outage, restore } from '../../../support/small-grid.js';
import { at, fedStages } from './feed.js';

const update = (seconds, rest) => ({ type: 'bus.update', bus: 'F', time: at(seconds), ...rest });

it.each([
  ['arrives at once', 0],
  ['was held up with the trip', 3600],
])('takes a trip after a "still closed" from a fast clock that %s', (_, arrival) => {
  const feed = fedStages();
  feed.seconds = arrival;
  feed.send(restore('EF', { time: at(240) }));
  expect(feed.send(outage('EF', { time: at(-1) })).status).toBe('accepted');
  expect(feed.summary.unservedMw).toBe(50);
});

it('takes a restore after a real trip from a fast clock', () => {
  const feed = fedStages();
  feed.send(outage('EF', { time: at(240) }));
  feed.seconds = 5;
  expect(feed.send(restore('EF', { time: at(5) })).status).toBe('accepted');
});

it('rejects a trip that its own reclosing overtook, and says so until the next status', () => {
  const feed = fedStages();
  feed.seconds = 2;
  feed.send(restore('EF', { time: at(1) }));
  const { status, alerts } = feed.send(outage('EF', { time: at(0) }));
  expect(status).toBe('rejected');
  expect(alerts).toMatchObject([{ kind: 'monitor', state: 'raised' }]);
  expect(alerts[0].message).toMatch(/^The outage of line "EF" was rejected.*older than/);
  expect(feed.send(outage('EF', { time: at(0) })).alerts).toEqual([]);
  expect(feed.send(restore('AB')).alerts).toEqual([]);
  expect(feed.send(restore('EF')).alerts).toMatchObject([{ kind: 'monitor', state: 'cleared' }]);
});

it('keeps each attribute of the newest update', () => {
  const feed = fedStages();
  feed.send(update(-10, { loadMw: 200 }));
  expect(feed.send(update(-20, { loadMw: 1 })).status).toBe('rejected');
  feed.send(batch(update(-20, { loadMw: 1, loadMvar: 7 }), outage('EF')));
  const { buses } = feed.router().grid;
  expect(buses.ownAttributes(buses.find('F'))).toMatchObject({ loadMw: 200, loadMvar: 7 });
  expect(feed.summary.unservedMw).toBe(200);
});

it('takes an id for a duplicate only on the same type and element', () => {
  const feed = fedStages();
  const events = [
    outage('EF'),
    outage('EF'),
    restore('EF'),
    outage('DE'),
    batch(outage('AB')),
    batch(outage('AB')),
  ];
  expect(events.map((event) => feed.send({ ...event, id: 1 }).status)).toEqual([
    'accepted',
    'duplicate',
    'accepted',
    'accepted',
    'accepted',
    'duplicate',
  ]);
});

it('reads timestamp and reason, and says when it cannot', () => {
  const feed = fedStages();
  const { alerts } = feed.send(outage('EF', { timestamp: Date.parse(at(-60)), reason: 'tree' }));
  expect(alerts[0]).toMatchObject({ time: at(-60), causes: [{ cause: 'tree' }] });
  expect(feed.send(restore('EF', { timestamp: 'noon' }))).toMatchObject({
    status: 'accepted',
    reason: expect.stringContaining('taken as undated'),
  });
});

it('reads a CloudEvent, and names data that is Avro', () => {
  const feed = fedStages();
  const envelope = {
    specversion: '1.0',
    source: '/scada',
    type: 'com.example.line.outage',
    id: 'c1',
    time: at(-5),
  };
  expect(feed.send({ ...envelope, data: { line: 'EF' } }).alerts[0]).toMatchObject({
    eventId: 'c1',
    time: at(-5),
  });
  const avro = { ...envelope, datacontenttype: 'application/avro', data_base64: 'AAEC' };
  expect(feed.send(avro).reason).toContain('Avro');
});
