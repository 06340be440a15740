import { describe, expect, it } from 'vitest';
import { Grid } from '../../../../libs/grid/grid.js';
import { limits } from '../../../../libs/grid/limits.js';
import { Random } from '../../../../libs/graph/random/random.js';
import { Pipeline } from '../../../../libs/history/replay/pipeline.js';
import { randomStory } from '../../../support/random-story.js';
import { outage, restore } from '../../../support/small-grid.js';

const submit = (pipeline, event) => pipeline.submit(JSON.stringify(event));

/** Holds alerts to their life cycle, and keeps those that stand. */
function track(standing, ended, alerts) {
  for (const alert of alerts) {
    expect(ended.has(alert.id)).toBe(false);
    expect(standing.has(alert.id)).toBe(alert.state !== 'raised');
    if (alert.mergedInto) expect(standing.has(alert.mergedInto)).toBe(true);
    standing.set(alert.id, alert);
    if (alert.state !== 'cleared') continue;
    ended.add(alert.id);
    standing.delete(alert.id);
  }
}

describe('on random grids and events', () => {
  const seeds = Array.from({ length: 120 }, (_, seed) => seed);

  it('matches the plain recount after every event', () => {
    for (const seed of seeds) {
      const { plain, grid, next } = randomStory(seed);
      const pipeline = new Pipeline(grid, { partitions: 1 + (seed % 5) });
      const [standing, ended] = [new Map(), new Set()];
      for (let seq = 1; seq <= 80; seq++) {
        const { reason, summary, alerts } = submit(pipeline, next());
        const where = `seed ${seed}, seq ${seq}`;
        expect(reason, where).toBeUndefined();
        const expected = plain.summary();
        const connectivityLoss = expect.closeTo(expected.connectivityLoss, 12);
        expect(summary, where).toEqual({ ...expected, seq, connectivityLoss });

        track(standing, ended, alerts);
        const now = [...standing.values()];
        const local = now.filter((alert) => alert.kind !== 'connectivity-loss');
        const lines = local.map(
          ({ kind, buses, loadMw, restoration = [] }) =>
            `${kind} ${buses} ${loadMw} ${restoration.map((tie) => tie.line)}`,
        );
        expect(lines.sort(), where).toEqual(plain.standing());

        const overall = now.filter((alert) => alert.scope === 'grid');
        expect(overall.length, where).toBe(summary.connectivityLoss > 0.05 ? 1 : 0);
        const regional = now.filter((alert) => alert.scope === 'region');
        const losses = plain.regionLosses();
        for (const { buses, connectivityLoss } of regional) {
          expect(Math.abs(connectivityLoss - losses.get(buses[0]).loss), where).toBeLessThan(0.001);
          expect(connectivityLoss).toBeGreaterThan(0.25);
        }
        for (const [bus, { loss, share }] of losses) {
          if (loss < 0.25 + 1e-9 || (share > 0.9 && overall.length > 0)) continue;
          expect(
            regional.map((alert) => alert.buses[0]),
            where,
          ).toContain(bus);
        }
      }
    }
  });

  it('gives the same alerts, word for word, on 1 and 7 partitions', () => {
    let alerts = 0;
    for (const seed of seeds) {
      const { grid, next } = randomStory(1000 + seed);
      const [one, seven] = [1, 7].map((partitions) => new Pipeline(grid, { partitions }));
      for (let seq = 1; seq <= 80; seq++) {
        const event = next();
        const outcome = submit(one, event);
        expect(submit(seven, event), `seed ${seed}, seq ${seq}`).toEqual(outcome);
        alerts += outcome.alerts.length;
      }
    }
    expect(alerts).toBeGreaterThan(5000);
  });
});

describe('on large shapes', () => {
  it('cuts and mends a path of 200,000 buses', () => {
    const n = 200_000;
    const grid = new Grid();
    for (let bus = 0; bus < n; bus++) grid.addBus(`${bus}`);
    for (let bus = 1; bus < n; bus++) grid.addLine(`${bus}`, `${bus - 1}`, `${bus}`);
    const pipeline = new Pipeline(grid);

    const { summary, alerts } = submit(pipeline, outage(n / 2));
    expect(summary).toMatchObject({ islands: 2, connectivity: n * (n / 2 - 1) });
    expect(alerts[0]).toMatchObject({ kind: 'islanding', busCount: n / 2, severity: 'critical' });
    const first = Array.from({ length: limits.alertListedBuses }, (_, i) => `${n / 2 + i}`);
    expect(alerts[0].buses).toEqual(first);

    const random = new Random(5);
    const cuts = new Set([n / 2]);
    for (let step = 0; step < 30; step++) {
      const line =
        random.chance(0.3) && cuts.size > 0 ? random.pick([...cuts]) : 1 + random.below(n - 1);
      const event = cuts.delete(line) ? restore(line) : cuts.add(line) && outage(line);
      const bounds = [0, ...cuts, n].sort((a, b) => a - b);
      const sizes = bounds.slice(1).map((bound, i) => bound - bounds[i]);
      expect(submit(pipeline, event).summary).toMatchObject({
        islands: sizes.length,
        largestIsland: Math.max(...sizes),
        connectivity: sizes.reduce((sum, size) => sum + size * (size - 1), 0),
      });
    }
  });

  it('follows a 60×60 mesh as it falls apart and mends', () => {
    const side = 60;
    const grid = new Grid();
    const ends = [];
    for (let bus = 0; bus < side * side; bus++) {
      grid.addBus(`${bus}`);
      if (bus % side > 0) ends.push([bus - 1, bus]);
      if (bus >= side) ends.push([bus - side, bus]);
    }
    ends.forEach(([from, to], line) => grid.addLine(`${line}`, `${from}`, `${to}`));
    const pipeline = new Pipeline(grid);
    const out = new Set();

    function islands() {
      const parent = Array.from({ length: side * side }, (_, bus) => bus);
      const root = (bus) => (parent[bus] === bus ? bus : (parent[bus] = root(parent[bus])));
      ends.forEach(([from, to], line) => out.has(line) || (parent[root(to)] = root(from)));
      const members = new Map();
      parent.forEach((_, bus) => members.set(root(bus), members.get(root(bus)) ?? []));
      parent.forEach((_, bus) => members.get(root(bus)).push(`${bus}`));
      return [...members.values()].sort((a, b) => b.length - a.length || a[0] - b[0]);
    }

    const random = new Random(6);
    const [standing, ended] = [new Map(), new Set()];
    let longestCutOff = 0;
    for (let seq = 1; seq <= 12_000; seq++) {
      const line = random.below(ends.length);
      const event = seq <= 7000 ? out.add(line) && outage(line) : (out.delete(line), restore(line));
      const { summary, alerts } = submit(pipeline, event);
      track(standing, ended, alerts);
      if (seq % 150 !== 0) continue;
      const expected = islands();
      expect(summary).toMatchObject({
        islands: expected.length,
        largestIsland: expected[0].length,
      });
      const cutOff = [...standing.values()].filter((alert) => alert.kind === 'islanding');
      expect(cutOff.map((alert) => `${alert.busCount}: ${alert.buses}`).sort()).toEqual(
        expected
          .slice(1)
          .map((all) => `${all.length}: ${all.slice(0, limits.alertListedBuses)}`)
          .sort(),
      );
      longestCutOff = Math.max(longestCutOff, expected[1]?.length ?? 0);
    }
    expect(longestCutOff).toBeGreaterThan(limits.alertListedBuses);
  });
});
