// Plays a seeded storm with load changes, and holds every word of the live studies against a
// direct study of the state that it names.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { resolveThresholds } from '../../libs/alerts/thresholds.js';
import { Random } from '../../libs/graph/random/random.js';
import { exposures } from '../../libs/studies/islanding/exposure-query.js';
import { powerFlow, security } from '../../libs/studies/security/queries.js';
import { randomGrid } from '../../scripts/bench/powerflow/random-grid.js';
import { change } from '../libs/powerflow/grids.js';
import { collect, eventually } from './processes.js';

const REALISTIC = { distributedSlack: true, reactiveLimits: true };
const BAND = { defaultMinVm: 0.9, defaultMaxVm: 1.1 };
const thresholds = resolveThresholds();

/** Rated just above its own flows, so that a storm overloads it. */
export function auditedGrid(seed) {
  const grid = randomGrid(seed, 32);
  for (const { id, fromMw, fromMvar } of powerFlow(grid, REALISTIC).lines) {
    const ratingMva = Math.round(1.4 * Math.hypot(fromMw, fromMvar) + 15);
    grid.apply(change('line.update', id, { ratingMva }));
  }
  return grid;
}

/** Half way through, one load is more than any flow can carry. */
export function stormOn(seed, count) {
  const [grid, random] = [auditedGrid(seed), new Random(seed)];
  const any = (table) => random.pick(table.ids.filter(Boolean));
  const out = [];
  const events = Array.from({ length: count }, () => {
    const draw = random.below(10);
    if (draw < 3) return { type: 'bus.update', bus: any(grid.buses), loadMw: random.below(40) };
    if (out.length > 4 || (draw < 5 && out.length > 0)) {
      const [event] = out.splice(random.below(out.length), 1);
      return { ...event, type: event.type.replace('outage', 'restore') };
    }
    const kind = draw === 9 ? 'generator' : 'line';
    out.push({ type: `${kind}.outage`, [kind]: any(grid.table(kind)) });
    return out.at(-1);
  });
  const bus = grid.buses.ids.findLast((_, slot) => grid.generators.at(slot).length === 0);
  const surge = [1e5, 1e5, 0].map((loadMvar) => ({ type: 'bus.update', bus, loadMvar }));
  return events.toSpliced(count >> 1, 0, ...surge);
}

function studyAt(seed, events, settings) {
  const grid = auditedGrid(seed);
  for (const { type, bus, line, generator, ...attributes } of events) {
    grid.apply(change(type, bus ?? line ?? generator, attributes));
  }
  const flow = powerFlow(grid, REALISTIC);
  const { base, contingencies } = security(grid, settings);
  const unsolved = flow.islands.filter(({ status }) => status === 'diverged');
  const vmOf = (bus) => flow.buses.find(({ id }) => id === bus).vm;
  // Where the base case has no flow, there is nothing for a contingency to worsen.
  const hasFlow = ({ line, generator, lines }) =>
    generator === undefined
      ? flow.lines.find(({ id }) => id === (line ?? lines[0])).fromMw !== null
      : flow.generators.find(({ id }) => id === generator).mw !== null;
  return {
    ...{ flow, base, unsolved, vmOf, all: contingencies },
    contingencies: contingencies.filter(hasFlow),
    exposures: exposures(grid, { limit: 1000 }, thresholds).exposures,
  };
}

const isQuoted = ({ contingencies: [{ lines, generators, title }] }, one) =>
  one.name
    ? one.name === title
    : one.line
      ? one.line === lines[0] && lines.length === 1
      : one.generator === generators?.[0];

function checkStatement(alert, direct) {
  const { kind, study, lines, loading, vm, buses } = alert;
  if (study === 'islanding') {
    expect(direct.exposures.map(({ message }) => message)).toContain(alert.message);
  } else if (kind === 'overload') {
    expect(direct.flow.lines.find(({ id }) => id === lines[0]).loading).toBeCloseTo(loading, 3);
    expect(loading).toBeGreaterThan(alert.state === 'raised' ? 0.9999 : 0.9799);
  } else if (kind === 'voltage') {
    expect(direct.vmOf(buses[0])).toBeCloseTo(vm, 3);
    const violating = direct.base.violations.map(({ bus }) => bus);
    if (alert.state === 'raised') expect(violating).toEqual(expect.arrayContaining(buses));
  } else if (kind === 'no-solution') {
    const island = direct.flow.islands.find(({ reference }) => reference === buses[0]);
    expect(island.status).toBe(alert.severity === 'critical' ? 'diverged' : 'converged');
    if (island.status === 'converged')
      expect(island.slackExcessMw ?? 0).toBeCloseTo(alert.slackExcessMw, 2);
  } else {
    const quoted = direct.contingencies.find((one) => isQuoted(alert, one));
    const subject = ({ line, bus }) =>
      vm === undefined ? line === lines.at(-1) : bus === buses[0];
    if ((loading ?? vm) !== undefined)
      expect(quoted.violations.find(subject)?.value).toBeCloseTo(loading ?? vm, 3);
    else if (/no power-flow solution/.test(alert.message)) expect(quoted.status).toBe('diverged');
    else expect(quoted.shortfallMw).toBeGreaterThan(direct.base.shortfallMw);
  }
}

/** A clear keeps the figures of `stood`. */
function checkEnd(stood, direct) {
  const { kind, study, lines, loading, vm, buses } = stood;
  const isKnown = stood.severity === 'info';
  const unknown =
    buses.some((bus) => direct.vmOf(bus) === null) && direct.unsolved.some((one) => one.buses > 16);
  if (study === 'islanding') {
    expect(direct.exposures.map(({ message }) => message)).not.toContain(stood.message);
  } else if (kind === 'no-solution') {
    const island = direct.flow.islands.find(({ reference }) => reference === buses[0]);
    if (stood.severity === 'critical') expect(island?.status).not.toBe('diverged');
    else expect(island?.slackExcessMw ?? 0).toBe(0);
  } else if (kind === 'overload' || kind === 'voltage') {
    const same = ({ line, bus, value }) =>
      kind === 'overload' ? line === lines[0] : bus === buses[0] && value < 1 === vm < 1;
    expect(direct.base.violations.filter(same)).toEqual([]);
  } else if (!isKnown && (loading ?? vm) !== undefined) {
    const same = ({ line, bus, value }) =>
      vm === undefined ? line === lines.at(-1) : bus === buses[0] && value < 1 === vm < 1;
    expect(direct.contingencies.flatMap(({ violations }) => violations.filter(same))).toEqual([]);
  } else if (!isKnown && /no power-flow solution/.test(stood.message)) {
    expect(direct.contingencies.find((one) => isQuoted(stood, one))?.status).not.toBe('diverged');
  }
  return unknown;
}

async function allRows(client) {
  const first = await client.round({ by: 'violation', limit: 25 });
  const rows = [...first.rows];
  while (rows.length < first.total) {
    const page = { by: 'violation', limit: 25, offset: rows.length, round: first.round };
    rows.push(...(await client.round(page)).rows);
  }
  return rows;
}

/** `during` is called before each event, with its index. */
export async function audit(client, seed, count, during = (_index) => {}) {
  const events = stormOn(seed, count);
  const list = [{ name: 'a pair', lines: auditedGrid(seed).lines.ids.slice(3, 5) }];
  await client.replaceList({ contingencies: list });
  const quiet = (seq) =>
    eventually(async () => {
      const studies = await client.studies();
      expect(studies.security.completeSeq).toBe(seq);
      expect(studies.studies.filter(({ lagging }) => lagging)).toEqual([]);
      return studies.security;
    });
  await quiet(0);
  const stream = collect(client, { after: 0 });
  for (const [index, event] of events.entries()) {
    await during(index);
    await client.send(event);
    if (event.loadMvar > 0) {
      const unsolved = { state: 'no-solution', unchecked: expect.toSatisfy((n) => n > 30) };
      await eventually(async () =>
        expect((await client.studies()).security).toMatchObject(unsolved),
      );
      expect((await client.studies()).security.completeSeq).toBeLessThanOrEqual(count >> 1);
    }
    await sleep(90);
  }
  const { settings, contingencies } = await quiet(events.length);
  expect(settings).toMatchObject({ ...REALISTIC, ...BAND, contingencies: list });
  const standing = (await client.alerts()).filter(({ state }) => state !== 'cleared');
  const heard = (alert) =>
    stream.alerts.some((one) => one.alert.id === alert.id && one.alert.seq === alert.seq);
  await eventually(() => expect(standing.every(heard)).toBe(true));

  const studies = new Map();
  const at = (seq) =>
    studies.get(seq) ?? studies.set(seq, studyAt(seed, events.slice(0, seq), settings)).get(seq);
  const seen = { raised: 0, updated: 0, cleared: 0, held: 0, caused: 0 };
  const last = new Map();
  for (const { alert } of stream.alerts) {
    if (!['contingency', 'overload', 'voltage', 'no-solution'].includes(alert.kind)) continue;
    const stood = last.get(alert.id);
    last.set(alert.id, alert);
    try {
      expect(alert.seq).toBeGreaterThanOrEqual(stood?.seq ?? 0);
      if (alert.mergedInto) expect(last.get(alert.mergedInto).state).not.toBe('cleared');
      else if (alert.state === 'cleared') {
        const unknown = checkEnd(stood, at(alert.seq));
        if (
          alert.study !== 'islanding' &&
          alert.kind !== 'no-solution' &&
          !/out of service/.test(alert.message)
        )
          expect(unknown).toBe(false);
      } else if (alert.held) {
        expect(at(alert.seq).unsolved).not.toEqual([]);
        checkStatement({ ...stood, state: 'updated' }, at(alert.held.figuresSeq));
      } else if (!/^\d+ more|more violation/.test(alert.message))
        checkStatement(alert, at(alert.seq));
    } catch (error) {
      error.message += `\n${JSON.stringify(alert)}`;
      throw error;
    }
    seen[alert.held ? 'held' : alert.state]++;
    if (alert.study !== 'islanding' && alert.causes.length > 0) seen.caused++;
  }

  const final = at(events.length);
  expect(contingencies).toBe(final.all.length);
  const expected = final.contingencies.flatMap((one) =>
    one.violations.map(
      ({ line, bus }) =>
        `${one.name ? 'list:1' : one.line ? `line:${one.line}` : `generator:${one.generator}`} ${line ?? bus}`,
    ),
  );
  const rows = (await allRows(client)).filter(({ element }) => element);
  expect(rows.map(({ contingency, element }) => `${contingency.id} ${element.id}`).sort()).toEqual(
    expected.sort(),
  );
  const named = (kind) => standing.filter((alert) => alert.kind === kind);
  for (const { line, bus } of final.base.violations) {
    if (line) expect(named('overload').map(({ lines }) => lines[0])).toContain(line);
    else expect(named('voltage').flatMap(({ buses }) => buses)).toContain(bus);
  }
  const usual = at(0).contingencies.flatMap(({ violations }) => violations.map(({ line }) => line));
  for (const { element } of rows.filter(({ kind }) => kind === 'overload')) {
    const covers = ({ loading, lines, severity }) =>
      loading && (severity === 'info' ? usual.includes(element.id) : lines.at(-1) === element.id);
    expect(named('contingency').some(covers), element.id).toBe(true);
  }
  return seen;
}
