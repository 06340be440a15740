// Files with a trait that users of other tools have reported, each run by its own command.
import { existsSync, readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { gridwarden, parseLines } from '../support/processes.js';
import { describeWithData, sharedJson, sharedPath } from '../support/shared-data.js';

const PER_UNIT = 1e-4;
const MEGAWATTS = 0.01;

function expectNear(actual, expected, tolerance, what) {
  expect(actual, what).toBeTypeOf('number');
  expect(Math.abs(actual - expected), `${what} is ${actual}, not ${expected}`).toBeLessThan(
    tolerance,
  );
}

const scalar =
  (field, tolerance) =>
  (expected, { subject }) =>
    expectNear(subject[field], expected, tolerance, field);

const byKey =
  (list, key, field, tolerance) =>
  (expected, { subject }) => {
    for (const [id, value] of Object.entries(expected)) {
      const row = subject[list].find((each) => each[key] === id);
      expectNear(row?.[field], value, tolerance, `${field} of ${id}`);
    }
  };

const equal =
  (field) =>
  (expected, { subject }) =>
    expect(subject[field]).toEqual(expected);

/** By the key in `expected`. The subject is the contingency that the case picks, or the result. */
const CHECKS = {
  line: equal('line'),
  name: equal('name'),
  violations: equal('violations'),
  vm: byKey('buses', 'id', 'vm', PER_UNIT),
  loading: byKey('lines', 'id', 'loading', PER_UNIT),
  fromMw: byKey('lines', 'id', 'fromMw', MEGAWATTS),
  lossMw: byKey('contingencies', 'name', 'lossMw', MEGAWATTS),
  lostMw: scalar('lostMw', MEGAWATTS),
  maxLoading: scalar('maxLoading', PER_UNIT),
  minVm: scalar('minVm', PER_UNIT),
  generator2Mvar: (expected, run) =>
    byKey('generators', 'id', 'mvar', MEGAWATTS)({ 2: expected }, run),
  overloads(expected, { subject }) {
    const overloads = subject.violations.filter(({ kind }) => kind === 'overload');
    expect(overloads.map(({ line }) => line).sort()).toEqual(expected);
  },
  buses(expected, { subject, all }) {
    if (!all.orMessageNaming) expect(busCount(subject)).toBe(expected);
  },
  orMessageNaming(names, { subject, all, stderr }) {
    if (busCount(subject) === all.buses) return;
    const naming = stderr.split('\n').filter((line) => names.every((name) => line.includes(name)));
    expect(naming, stderr).not.toEqual([]);
  },
  async replayRaises(kind, { grid, pathOf }) {
    const { stdout } = await gridwarden('replay', grid, pathOf('events.jsonl'), '--json');
    const alerts = parseLines(stdout).flatMap((line) => line.alerts ?? line.alert ?? []);
    expect(alerts.map((alert) => alert.kind)).toContain(kind);
  },
};

const busCount = (analysis) => analysis.summary.buses;

describeWithData('the field cases', () => {
  it.each(readdirSync(sharedPath('cases/field')))('%s', async (name) => {
    const { command, expected } = sharedJson('cases/field', name, 'expected.json');
    const pathOf = (word) => sharedPath('cases/field', name, word);
    const [, ...words] = command.split(' ');
    const args = words.map((word) => (existsSync(pathOf(word)) ? pathOf(word) : word));
    const { status, stdout, stderr } = await gridwarden(...args);
    expect(status, stderr).toBe(0);
    const result = JSON.parse(stdout);
    const pick = ['line', 'name'].find((key) => key in expected);
    const subject = pick
      ? result.contingencies.find((each) => each[pick] === expected[pick])
      : result;
    expect(subject, stdout).toBeDefined();
    for (const [key, value] of Object.entries(expected)) {
      expect(CHECKS).toHaveProperty(key);
      await CHECKS[key](value, { subject, all: expected, stderr, grid: args[1], pathOf });
    }
  });
});
