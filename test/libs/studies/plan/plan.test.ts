import { describe, expect, it } from 'vitest';
import { scheduleOfBytes } from '../../../../libs/formats/schedule/read.js';
import { plan } from '../../../../libs/studies/plan/plan.js';
import { corridor, switchedCorridor } from '../cascade/corridor.js';

const day = (n) => n && `2030-03-${String(n).padStart(2, '0')}T00:00:00.000Z`;
const line = (id, from, to) => ({ kind: 'line', id, from: day(from), to: day(to) });
const brief = ({ periods }) =>
  periods.map(({ from, out, status }) => [new Date(from).getUTCDate(), out.join(), status]);
const three = () => corridor([110, 110, 110]);

describe('an outage plan', () => {
  it('finds the periods at risk, and the pair that is safe only apart', () => {
    const result = plan(three(), { outages: [line('b', 3, 8), line('a', 1, 5), line('a', 10)] });
    expect(brief(result)).toEqual([
      [1, 'a', 'safe'],
      [3, 'a,b', 'at-risk'],
      [5, 'b', 'safe'],
      [10, 'a', 'safe'],
    ]);
    expect(result.periods[1].risks).toMatchObject([
      { line: 'c', lostMw: 100, harm: '100 MW lost' },
    ]);
    expect(result.periods[3].to).toBeNull();
    expect(result.conflicts).toMatchObject([{ out: ['a', 'b'], from: day(3), to: day(5) }]);
    expect(result.budget).toMatchObject({ states: 3, cutShort: null });
  });

  it('finds a set of three among outages that do no harm', () => {
    const grid = corridor([110, 110, 110, 110]);
    grid.addGenerator('spare', 'plant', { mw: 0, maxMw: 10 });
    const outages = [
      { ...line('spare', 1, 2), kind: 'generator' },
      ...[...'abc'].map((id) => line(id, 1, 2)),
    ];
    expect(plan(grid, { outages }).conflicts.map(({ out }) => out)).toEqual([['a', 'b', 'c']]);
  });

  it('calls no conflict what is at risk alone', () => {
    const result = plan(corridor([110, 110]), { outages: [line('a', 1, 3), line('b', 2, 3)] });
    expect(result.periods.map(({ unservedMw }) => unservedMw)).toEqual([0, 100]);
    expect([result.conflicts, result.outages.map(({ safeAlone }) => safeAlone)]).toEqual([
      [],
      [false, false],
    ]);
  });

  it('blames the schedule only for what it adds', () => {
    const grid = corridor([45, 45, 45]);
    grid.addGenerator('spare', 'plant', { mw: 0, maxMw: 10 });
    const result = plan(grid, {
      outages: [{ ...line('spare', 1, 2), kind: 'generator' }, line('a', 2, 3)],
    });
    expect(brief(result)).toEqual([
      [1, 'spare', 'safe'],
      [2, 'a', 'at-risk'],
    ]);
    expect(result.standing.risks).toBe(3);
    expect(result.periods[1].violations.map((one) => one.line)).toEqual(['b', 'c']);
  });

  it('keeps a present outage until the schedule ends it', () => {
    const grid = three();
    grid.apply({ kind: 'line', action: 'outage', id: 'a' });
    expect(brief(plan(grid, { outages: [line('b', 1, 5)] }))).toEqual([[1, 'b', 'at-risk']]);
    const result = plan(grid, { outages: [line('a', undefined, 3), line('b', 1, 5)] });
    expect(brief(result)).toEqual([
      [1, 'a,b', 'at-risk'],
      [3, 'b', 'safe'],
    ]);
    expect(result.conflicts.map(({ out }) => out)).toEqual([['a', 'b']]);
  });

  it('takes switches, and returns a line that its breaker has parted', () => {
    const grid = switchedCorridor([110, 110, 110, 110]);
    const breaker = { ...line('cb-plant-d', 1, 5), kind: 'switch' };
    grid.apply({ kind: 'switch', action: 'outage', id: 'cb-town-a' });
    const result = plan(grid, { outages: [line('a', undefined, 3), breaker] });
    expect(brief(result)).toEqual([
      [1, 'a,cb-plant-d', 'at-risk'],
      [3, 'cb-plant-d', 'safe'],
    ]);
    expect(result.periods[0].risks[0]).toMatchObject({ line: 'b', lostMw: 100 });
  });

  it('never calls safe what it has not solved or studied', () => {
    const grid = corridor([0, 0]);
    grid.lines.setNumber('x', 1, 2);
    const result = plan(grid, { outages: [line('a', 1, 2), line('b', 2, 3)], maxStates: 1 });
    expect(brief(result)).toEqual([
      [1, 'a', 'no-solution'],
      [2, 'b', 'not-studied'],
    ]);
    expect(result.budget.cutShort).toBe('count');
  });

  it('refuses bad outages, and a start without a solution', () => {
    expect(() => plan(three(), { outages: [line('z', 1, 2)] })).toThrow(
      'outage 1: unknown line "z"',
    );
    expect(() => plan(three(), { outages: [line('a', 2, 1)] })).toThrow('ends before it starts');
    expect(() => plan(corridor([0], { loadMvar: 9000 }), { outages: [] })).toThrow(
      'the starting state has no power flow',
    );
  });
});

describe('a schedule', () => {
  const read = (text, grid = three()) =>
    scheduleOfBytes('s', Buffer.from(text), grid, { timeZone: 'UTC' });
  const event = (type, id, n) => `${JSON.stringify({ type, line: id, time: day(n) })}\n`;

  it.each([
    'line,start,end\na,2030-03-01 00:00,2030-03-05 00:00\n',
    'line,start,end\na,2030-03-01 00:00,2030-03-04 00:00\na,2030-03-02 00:00,2030-03-05 00:00\n',
    'equipment;start;duration\na;2030-03-01 00:00;96 h\n',
    'time,type,line\n2030-03-05 00:00,restore,a\n2030-03-01 00:00,outage,a\n',
    event('line.outage', 'a', 1) + event('line.restore', 'a', 5),
  ])('reads %j', async (text) => {
    expect(await read(text)).toEqual([line('a', 1, 5)]);
  });

  it('closes a normally open line for the time of the work', async () => {
    const grid = corridor([110, 110]);
    grid.addLine('tie', 'plant', 'town', { x: 0.02, inService: false });
    const text =
      event('line.restore', 'tie', 1) +
      event('line.outage', 'a', 1) +
      event('line.outage', 'tie', 2);
    expect(brief(plan(grid, { outages: await read(text, grid) }))).toEqual([
      [1, 'a', 'safe'],
      [2, 'a', 'at-risk'],
    ]);
  });

  it.each([
    ['line,start,end\na,2030-03-01 00:00,\nz,2030-03-01 00:00,\n', 's:3: unknown line "z"'],
    ['line,start,end\na,soon,\n', 's:2: time "soon"'],
    ['{"type":"line.outage","line":"a"}', 's:1: an entry of a schedule needs a time'],
    ['{"type":"bus.update","bus":"town","loadMw":1}', 'not bus.update'],
    ['', 'holds no outage'],
  ])('refuses %j', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});
