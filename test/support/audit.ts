// Plays a seeded storm with load changes on a running monitor, and audits what it says.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { checkAccounts, checkAlerts } from './audit-claims.js';
import { auditedGrid, directStudies, REALISTIC, stormOn } from './audit-storm.js';
import { collect, eventually } from './processes.js';

const BAND = { defaultMinVm: 0.9, defaultMaxVm: 1.1 };

async function allRows(client) {
  const first = await client.round({ by: 'violation', limit: 25 });
  const rows = [...first.rows];
  while (rows.length < first.total) {
    const page = { by: 'violation', limit: 25, offset: rows.length, round: first.round };
    rows.push(...(await client.round(page)).rows);
  }
  return rows;
}

function idOf(one) {
  const kind = ['line', 'generator', 'busbar'].find((name) => one[name] !== undefined);
  return kind ? `${kind}:${one[kind]}` : 'list:1';
}

/** `during` is called before each event, with its index. */
export async function audit(
  client,
  { seed, layout = undefined, size = undefined, count = 40 },
  during?,
) {
  const newGrid = () => auditedGrid(seed, layout, size);
  const events = stormOn(newGrid(), seed, count);
  const list = [{ name: 'a pair', lines: newGrid().lines.ids.slice(3, 5) }];
  await client.replaceList({ contingencies: list });
  const quiet = (seq) =>
    eventually(async () => {
      const studies = await client.studies();
      expect(studies.security.completeSeq).toBe(seq);
      expect(studies.studies.filter(({ lagging }) => lagging)).toEqual([]);
      return studies.security;
    });
  const at = directStudies(newGrid, events, (await quiet(0)).settings);
  // With pauses, since a monitor in this process would take one long stall for a lost feed.
  for (let seq = 0; seq <= events.length; seq++) await sleep(5, at(seq));
  // Studies skip states, so on a busy machine they might miss every one that has an exposure.
  const exposedAt = events.findIndex((_, index) => at(index + 1).exposures.length > 0);
  const screened = (seq) =>
    eventually(async () =>
      expect((await client.studies()).studies).toContainEqual(
        expect.objectContaining({ study: 'exposure', seq }),
      ),
    );
  const stream = collect(client, { after: 0 });
  for (const [index, event] of events.entries()) {
    await during?.(index);
    await client.send(event);
    if ((event.loadMvar ?? event.mvar) > 0) {
      const unsolved = { state: 'no-solution', unchecked: expect.toSatisfy((n) => n > 30) };
      await eventually(async () =>
        expect((await client.studies()).security).toMatchObject(unsolved),
      );
      expect((await client.studies()).security.completeSeq).toBeLessThanOrEqual(count >> 1);
    }
    if (index === exposedAt) await screened(index + 1);
    await sleep(90);
  }
  const { settings, contingencies } = await quiet(events.length);
  expect(settings).toMatchObject({ ...REALISTIC, ...BAND, contingencies: list });
  const standing = (await client.alerts()).filter(({ state }) => state !== 'cleared');
  const heard = (alert) =>
    stream.alerts.some((one) => one.alert.id === alert.id && one.alert.seq === alert.seq);
  await eventually(() => expect(standing.every(heard)).toBe(true));
  const rows = (await allRows(client)).filter(({ element }) => element);

  const seen = checkAlerts(
    stream.alerts.map(({ alert }) => alert),
    at,
  );
  const final = at(events.length);
  checkAccounts(standing, final, at(0));
  expect(contingencies).toBe(final.all.length);
  const expected = final.contingencies.flatMap((one) =>
    one.violations.map(({ line, bus }) => `${idOf(one)} ${line ?? bus}`),
  );
  expect(rows.map(({ contingency, element }) => `${contingency.id} ${element.id}`).sort()).toEqual(
    expected.sort(),
  );
  return seen;
}
