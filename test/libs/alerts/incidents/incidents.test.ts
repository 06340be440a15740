import { expect, it } from 'vitest';
import { ClearedList } from '../../../../libs/alerts/incidents/cleared-list.js';
import { incidentsOf } from '../../../../libs/alerts/incidents/incidents.js';
import { isMuchWorse } from '../../../../libs/alerts/incidents/worsening.js';
import { Random } from '../../../../libs/graph/random/random.js';
import { limits } from '../../../../libs/grid/limits.js';

const time = (seq) => new Date(1000 * seq).toISOString();
const tripOf = (line) => [{ type: 'line.outage', line }];
const alert = (kind, seq, fields = {}) => ({
  id: `${kind}-${seq}`,
  kind,
  state: 'raised',
  severity: 'warning',
  acknowledged: false,
  raisedSeq: seq,
  raisedTime: time(seq),
  causes: tripOf(`L${seq}`),
  changes: [],
  buses: [`b${seq}`],
  busCount: 1,
  ...fields,
});
const out = (seq, fields = {}) => {
  return { kind: 'line', id: `L${seq}`, title: `line L${seq}`, seq, since: time(seq), ...fields };
};
const rows = (alerts, outages = [], follows = {}) =>
  incidentsOf(alerts, { seq: 100, outages, follows });

it('puts all that follows from an outage under it, and the present before risks', () => {
  const alerts = [
    alert('contingency', 2, { study: 'islanding', loadMw: 900, severity: 'critical' }),
    alert('islanding', 1, { strandedMw: 12 }),
    alert('supply-loss', 1, { unservedMw: 56 }),
    alert('overload', 5, { causes: [], loading: 1.1 }),
    alert('contingency', 6, { causes: tripOf('L1') }),
  ];
  const unit = out(4, { kind: 'generator', title: 'generator G', mw: 1354 });
  expect(
    rows(alerts, [out(1, { cause: 'ice' }), out(2), out(3), unit], { 'overload-5': 1 }),
  ).toMatchObject([
    {
      title: 'Line L1 out (ice)',
      state: 'present',
      figure: '56 MW unserved',
      strandedMw: 12,
      standing: 4,
    },
    { title: 'Generator G out', state: 'present', figure: '1,354 MW tripped', severity: 'info' },
    { title: 'Line L2 out', state: 'risk', figure: '900 MW at risk' },
    { title: 'Line L3 out', state: 'outage' },
  ]);
});

it('takes colour and figure from the worst member that stands, not from one that has cleared', () => {
  const alerts = [
    alert('supply-loss', 1, { severity: 'critical', unservedMw: 400, state: 'cleared' }),
    alert('islanding', 1, { strandedMw: 30 }),
  ];
  expect(rows(alerts, [out(1)])).toMatchObject([
    { severity: 'warning', figure: '30 MW stranded', unservedMw: 0, unacknowledged: 2 },
  ]);
});

it('moves an alert that outlives its cause to the outage that keeps it standing', () => {
  const kept = alert('supply-loss', 1, { changes: tripOf('L2') });
  expect(rows([kept], [out(2)])).toMatchObject([{ title: 'Line L2 out', standing: 1 }]);
  expect(rows([alert('supply-loss', 1)])[0].title).toBe('Line L1 out, since restored');
  // The outages have not caught up with it.
  expect(rows([alert('supply-loss', 101)])[0].title).toBe('Line L101 out');
});

it('blames no outage that has ended for what a study still finds', () => {
  const risk = (...lines) => alert('contingency', 5, { causes: lines.flatMap(tripOf) });
  expect(rows([risk('L5')])).toMatchObject([{ title: 'Other risks' }]);
  const ended = alert('islanding', 5, { state: 'cleared' });
  expect(rows([ended, risk('L5', 'L2')], [out(2)])[0]).toMatchObject({
    title: 'Line L2 out',
    standing: 1,
  });
  expect(rows([risk('L5')], [out(2)], { 'contingency-5': 2 })).toMatchObject([{ standing: 1 }]);
  const repair = { causes: [{ type: 'line.restore', line: 'L5' }] };
  expect(rows([alert('contingency', 5, repair)])[0].title).toBe('Other risks');
  expect(rows([alert('overload', 5, repair)])[0].title).toBe('Line L5 restored');
  // A tie that is open again is no outage, and has not been restored either.
  const origins = { seq: 100, outages: [], follows: {}, opened: ['line:L5'] };
  expect(incidentsOf([risk('L5')], origins)[0].title).toBe('Line L5 out');
  expect(incidentsOf([alert('supply-loss', 5)], origins)[0].title).toBe('Line L5 out');
});

it('ranks by all that an outage strands, and states no old figure as present', () => {
  const island = (seq, strandedMw, id) => alert('islanding', seq, { id, strandedMw, buses: [id] });
  const islands = [island(1, 60, 'a'), island(1, 60, 'b'), island(2, 100, 'c')];
  expect(rows(islands, [out(1), out(2)]).map(({ seq }) => seq)).toEqual([1, 2]);
  const held = alert('overload', 1, { loading: 1.26, held: { figuresSeq: 0 } });
  expect(rows([held], [out(1)])[0].figure).toBe('was: 126% loading');
});

it('names the equipment, and not the breakers that took it out', () => {
  const open = (id, more) => ({ type: 'switch.open', switch: id, title: 'breaker Q1', ...more });
  const line = { equipment: 'line North (Ashby to Corley)', cause: 'ice' };
  const titleOf = (...causes) =>
    rows([alert('islanding', 1, { causes, state: 'cleared' })])[0].title;
  expect(titleOf(open('a', line), open('b', line))).toBe('Line North out (ice)');
  expect(titleOf(open('c', { place: 'Ashby 33 kV' }))).toBe('Breaker Q1 at Ashby 33 kV opened');
});

it('makes one row of a subject that chatters', () => {
  const flaps = [1, 3, 5, 7].map((seq) =>
    alert('islanding', seq, { buses: ['x'], state: seq < 7 ? 'cleared' : 'raised' }),
  );
  expect(rows(flaps, [out(7)])).toMatchObject([
    { chatter: 4, standing: 1, subjects: [{ chatter: true }] },
  ]);
});

it('puts each alert and each outage in exactly one incident', () => {
  const random = new Random(1);
  for (let round = 0; round < 50; round++) {
    const alerts = Array.from({ length: 60 }, (_, id) =>
      alert(
        random.pick(['islanding', 'supply-loss', 'overload', 'contingency']),
        random.below(20),
        {
          id: `a${id}`,
          state: random.pick(['raised', 'cleared']),
          causes: random.chance(0.3) ? [] : tripOf(`L${random.below(20)}`),
        },
      ),
    );
    const outages = [...Array(20).keys()].filter(() => random.chance(0.5)).map((seq) => out(seq));
    const all = rows(alerts, outages, { a1: 3 });
    const members = all.flatMap(({ subjects }) => subjects.flatMap((subject) => subject.alerts));
    expect(members.sort()).toEqual(alerts.map(({ id }) => id).sort());
    expect(all.flatMap((one) => one.outages).sort()).toEqual(
      outages.map(({ id }) => `line:${id}`).sort(),
    );
    expect(all.reduce((sum, { standing }) => sum + standing, 0)).toBe(
      alerts.filter(({ state }) => state === 'raised').length,
    );
  }
});

it.each([
  ['one subject', { buses: ['x'] }],
  ['one critical subject', { buses: ['x'], severity: 'critical' }],
  ['many subjects', {}],
])('keeps a cleared critical alarm through the flapping of %s', (_, fields) => {
  const list = new ClearedList();
  list.add(alert('supply-loss', 0, { severity: 'critical' }));
  const dropped = Array.from({ length: limits.clearedAlerts + 1 }, (_, i) =>
    list.add(alert('islanding', i + 1, fields)),
  );
  expect(dropped.filter(Boolean)).toEqual(['islanding-1', 'islanding-2']);
});

it.each([
  [{ unservedMw: 20 }, { unservedMw: 39 }, { unservedMw: 40 }],
  [{ unservedMw: 1 }, { unservedMw: 5 }, { unservedMw: 11 }],
  [{ loading: 1.25 }, { loading: 1.39 }, { loading: 1.4 }],
  [{ vm: 0.94 }, { vm: 0.92 }, { vm: 0.91 }],
  [{ busCount: 12 }, { busCount: 23 }, { busCount: 24 }],
])('asks again after %j not at %j but at %j', (seen, worse, muchWorse) => {
  expect([isMuchWorse(seen, worse), isMuchWorse(seen, muchWorse)]).toEqual([false, true]);
});
