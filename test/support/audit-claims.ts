// Holds every word of the live studies against a direct study of the state that it names.
import { expect } from 'vitest';

const KINDS = ['contingency', 'overload', 'voltage', 'no-solution'];

const isQuoted = ({ contingencies: [{ lines, buses, generators, title }] }, one) => {
  if (one.name) return one.name === title;
  if (one.busbar) return one.busbar === buses[0];
  return one.line ? one.line === lines[0] && lines.length === 1 : one.generator === generators?.[0];
};

/** Whether a violation is of the limit that a contingency alert is about. */
const breaks =
  ({ lines, vm, buses }, { levelOf }) =>
  ({ line, bus, value }) =>
    vm === undefined
      ? line === lines.at(-1)
      : bus !== undefined && levelOf(bus) === levelOf(buses[0]) && value < 1 === vm < 1;

const isRisk = ({ kind, study }) => kind === 'contingency' && study === 'power-flow';

function checkStatement(alert, direct) {
  const { kind, study, lines, loading, vm, buses, message } = alert;
  if (study === 'islanding') {
    expect(direct.exposures.map((one) => one.message)).toContain(message);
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
    const isSubject = ({ line, bus }) =>
      vm === undefined ? line === lines.at(-1) : bus === buses[0];
    if ((loading ?? vm) !== undefined) {
      expect(quoted.violations.find(isSubject)?.value).toBeCloseTo(loading ?? vm, 3);
      if (alert.severity === 'info') return;
      const { length } = direct.contingencies.filter((one) =>
        one.violations.some(breaks(alert, direct)),
      );
      // A quick pass knows only some of them.
      if (/; \d+ other/.test(message)) expect(alert.contingencyCount).toBe(length);
      else expect(alert.contingencyCount).toBeLessThanOrEqual(length);
    } else if (/no power-flow solution/.test(message)) expect(quoted.status).toBe('diverged');
    else expect(quoted.shortfallMw).toBeGreaterThan(direct.base.shortfallMw);
  }
}

function checkReason({ message, lines, buses, kind }, direct) {
  if (kind === 'voltage' && /no longer (low|high)/.test(message))
    expect(buses.map(direct.vmOf)).not.toEqual(buses.map(() => null));
  if (/has a power flow again/.test(message)) expect(direct.vmOf(buses[0])).not.toBe(null);
  if (kind === 'overload' && /no longer energised|out of service/.test(message))
    expect(direct.flow.lines.find(({ id }) => id === lines[0]).fromMw ?? 0).toBe(0);
}

/** `stood` is the alert as it was last stated, and `others` are those that still stand. */
function checkEnd(stood, direct, others) {
  const { kind, study, lines, loading, vm, buses, causes } = stood;
  const violations = direct.contingencies.flatMap((one) => one.violations);
  if (study === 'islanding') {
    expect(direct.exposures.map((one) => one.causes)).not.toContainEqual(causes);
  } else if (kind === 'no-solution') {
    const island = direct.flow.islands.find(
      ({ reference }) => reference === direct.busOf(buses[0]),
    );
    if (stood.severity === 'critical') expect(island?.status).not.toBe('diverged');
    else expect(island?.slackExcessMw ?? 0).toBe(0);
  } else if (kind === 'overload' || kind === 'voltage') {
    const same = ({ line, bus, value }) =>
      kind === 'overload'
        ? line === lines[0]
        : bus !== undefined && bus === direct.busOf(buses[0]) && value < 1 === vm < 1;
    expect(direct.base.violations.filter(same)).toEqual([]);
  } else if (stood.severity === 'info') {
    const family = violations.filter(({ line }) => (line ? loading : vm) !== undefined);
    expect(family.filter((one) => !isAccounted(one, direct, others))).toEqual([]);
  } else if ((loading ?? vm) !== undefined) {
    expect(violations.filter(breaks(stood, direct))).toEqual([]);
  } else {
    const quoted = direct.contingencies.find((one) => isQuoted(stood, one));
    expect(quoted?.status).not.toBe('diverged');
    if (/short of/.test(stood.message))
      expect(quoted?.shortfallMw ?? 0).toBeLessThanOrEqual(direct.base.shortfallMw);
  }
}

/** By an alert of its own, or as part of a sag whose contingency causes one that has. */
function isAccounted(violation, direct, standing) {
  const own = standing.filter((one) => isRisk(one) && one.severity !== 'info');
  const peers = violation.line
    ? [violation]
    : direct.contingencies
        .filter(({ violations }) =>
          violations.some(
            ({ bus }) => bus && direct.levelOf(bus) === direct.levelOf(violation.bus),
          ),
        )
        .flatMap(({ violations }) => violations.filter(({ bus }) => bus));
  return own.some(
    (one) => (one.loading ?? one.vm) !== undefined && peers.some(breaks(one, direct)),
  );
}

/** Returns how many alerts of each sort it has checked. `at` gives the direct studies of a seq. */
export function checkAlerts(alerts, at) {
  const seen = { raised: 0, updated: 0, cleared: 0, held: 0, caused: 0, exposures: 0 };
  const last = new Map();
  for (const alert of alerts.filter(({ kind }) => KINDS.includes(kind))) {
    const stood = last.get(alert.id);
    last.set(alert.id, alert);
    try {
      expect(alert.seq).toBeGreaterThanOrEqual(stood?.seq ?? 0);
      const direct = at(alert.seq);
      if (alert.mergedInto) expect(last.get(alert.mergedInto).state).not.toBe('cleared');
      else if (alert.state === 'cleared') {
        checkEnd(
          stood,
          direct,
          [...last.values()].filter(({ state }) => state !== 'cleared'),
        );
        checkReason(alert, direct);
        const isUnknown =
          stood.buses.some((bus) => direct.vmOf(bus) === null) &&
          direct.unsolved.some(({ buses }) => buses > direct.flow.buses.length / 2);
        const needsFlow = alert.study !== 'islanding' && alert.kind !== 'no-solution';
        if (needsFlow && !/out of service|no longer energised/.test(alert.message))
          expect(isUnknown).toBe(false);
      } else if (alert.held) {
        expect(direct.unsolved).not.toEqual([]);
        checkStatement({ ...stood, state: 'updated' }, at(alert.held.figuresSeq));
      } else checkStatement(alert, direct);
    } catch (error) {
      error.message += `\n${JSON.stringify(stood)}\n${JSON.stringify(alert)}`;
      throw error;
    }
    seen[alert.held ? 'held' : alert.state]++;
    if (alert.study === 'islanding') seen.exposures++;
    else if (alert.causes.length > 0) seen.caused++;
  }
  return seen;
}

/** Once the grid is quiet, a standing alert accounts for all that the direct studies find. */
export function checkAccounts(standing, final, normal) {
  const named = (kind) => standing.filter((alert) => alert.kind === kind);
  for (const { line, bus } of final.base.violations) {
    if (line) expect(named('overload').map(({ lines }) => lines[0])).toContain(line);
    else expect(named('voltage').flatMap(({ buses }) => buses.map(final.busOf))).toContain(bus);
  }
  const exposed = standing.filter(({ study }) => study === 'islanding');
  const messages = (list) => list.map(({ message }) => message).sort();
  expect(messages(exposed)).toEqual(messages(final.exposures));

  const known = standing.filter((alert) => isRisk(alert) && alert.severity === 'info');
  const limitOf = ({ line, bus }) => (line ? `line ${line}` : `bus ${final.levelOf(bus)}`);
  const usual = normal.contingencies.flatMap(({ violations }) => violations.map(limitOf));
  const isKnown = (one) =>
    usual.includes(limitOf(one)) && known.some(({ loading, vm }) => (one.line ? loading : vm));
  for (const one of final.contingencies) {
    expect(
      one.violations.filter((each) => !isKnown(each) && !isAccounted(each, final, standing)),
    ).toEqual([]);
    if (one.status !== 'diverged' || final.unsolved.length > 0) continue;
    const covers = (alert) =>
      isRisk(alert) &&
      (alert.loading ?? alert.vm) === undefined &&
      (alert.severity === 'info' || isQuoted(alert, one));
    expect(standing.some(covers), JSON.stringify(one)).toBe(true);
  }
}
