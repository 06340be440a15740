// Opens the data of an earlier release, and holds today's answers to the ones that it gave.
import { Client } from 'gridwarden';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { eventually, listening, scratchFile } from '../../support/processes.js';
import { readPacked } from './images.js';
import { carryOn, observe, streamed } from './observe.js';
import { startReceiver } from './receiver.js';

const FIXTURES = fileURLToPath(new URL('../fixtures', import.meta.url));

export const fixtures = readdirSync(FIXTURES)
  .filter((name) => name.startsWith('format-'))
  .map((format) => {
    const path = (file) => join(FIXTURES, format, file);
    return { format, path, ...JSON.parse(readFileSync(path('about.json'), 'utf8')) };
  });

/** A later release may round differently in the last digits. */
function roughly(value) {
  if (Array.isArray(value)) return value.map(roughly);
  if (typeof value === 'number') return expect.closeTo(value, 7);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, roughly(item)]));
}

/** The list of alerts shows a shelving only until its time is up. The stream keeps it. */
const unshelved = (alert) => ({ ...alert, shelved: undefined });

/** A study or a failing webhook speaks anew after a restart, but of the same occurrence. */
function lasting(alerts) {
  const speaksAnew = ({ kind }) => !/islanding|loss/.test(kind);
  return alerts
    .filter(({ kind }) => kind !== 'monitor')
    .map((alert) => (speaksAnew(alert) ? { id: alert.id, kind: alert.kind } : unshelved(alert)))
    .sort((a, b) => a.id.localeCompare(b.id));
}

function expectWhole(seen, { alerts, stream, subscriptions, ...rest }) {
  expect(seen).toMatchObject(roughly(rest));
  expect(seen.stream.slice(0, stream.length)).toMatchObject(stream);
  expect(lasting(seen.alerts)).toMatchObject(lasting(alerts));
  expect(seen.subscriptions).toMatchObject(
    subscriptions.map(({ name, url, filter, cursor }) => ({ name, url, filter, cursor })),
  );
}

/** `place` is the flags that say where a copy of the fixture's data lies. */
export async function expectToCarryOn(fixture, answersFile, place) {
  const { stored, sequel } = readPacked(fixture.path(answersFile));
  const receiver = await startReceiver();
  onTestFinished(receiver.close);
  const config = scratchFile('config.json', JSON.stringify(receiver.config));
  const flags = [...place, ...fixture.flags, '--config', config];

  // The grid must still be known by its fingerprint, although a newer edition has replaced it.
  const monitor = await listening('serve', ...flags, '--grid', fixture.path('grid.json'));
  const client = new Client(monitor.url);
  expectWhole(await observe(client), stored);
  expect(await carryOn(client, fixture.sequel)).toMatchObject(roughly(sequel));

  // Each event's alerts come once, and an edited subscription gets those that it is still owed.
  const { summary } = sequel.report;
  const stream = await streamed(client, 0, summary.seq);
  expect(stream.map(({ cursor }) => cursor)).toEqual(stream.map((_, index) => index + 1));
  const [subscription] = stored.subscriptions;
  const ofItsKinds = ({ alert }) => subscription.filter.kind.includes(alert.kind);
  expect(stream.filter(ofItsKinds)).toHaveLength(
    [...stored.stream, ...sequel.alerts.map((alert) => ({ alert }))].filter(ofItsKinds).length,
  );
  const owed = stream.slice(subscription.cursor).filter(ofItsKinds);
  await receiver.subscribe(monitor.url, subscription);
  await eventually(() => expect(receiver.cursors).toEqual(owed.map(({ cursor }) => cursor)));

  // Checkpoints that are part old and part new must open too.
  expect((await monitor.kill('SIGTERM')).status).toBe(0);
  const again = new Client((await listening('serve', ...flags)).url);
  expect(await again.report({ seq: summary.seq })).toMatchObject(roughly(sequel.report));
  expect((await streamed(again, 0, summary.seq)).slice(0, stream.length)).toEqual(stream);
  expect(await again.send(fixture.sequel[0])).toMatchObject([sequel.results[0]]);
}
