import { describe, expect, it } from 'vitest';
import { limits } from '../../../../libs/grid/limits.js';
import { feederGrid } from '../../../../libs/generators/feeders.js';
import { loadMessages } from '../../../../libs/stages/load.js';
import { Router } from '../../../../libs/stages/router/router.js';
import { batch, outage, restore, smallGrid } from '../../../support/small-grid.js';

const NOW = Date.parse('2026-03-01T10:00:00Z');
const EDITION = { name: 'small', fingerprint: 'f' };

function drive(router) {
  function feed(input) {
    const sent = { commands: [], results: [], receipts: [], 'dead-letters': [] };
    const out = {
      send: (topic, message, partition) => sent[topic].push({ ...message, partition }),
    };
    router.apply({ arrivalMs: NOW, ticket: 't', ...input }, out, 41);
    return { ...sent.receipts[0].result, ...sent };
  }
  return {
    router,
    feed,
    control: (control) => feed({ control }),
    submit: (event) => feed({ text: typeof event === 'string' ? event : JSON.stringify(event) }),
  };
}

function loaded(grid = smallGrid()) {
  const driver = drive(new Router(2));
  const commands = [...loadMessages(grid, EDITION, 'l')].flatMap((c) => driver.control(c).commands);
  return { ...driver, commands };
}

it('sends a record that holds no text to the dead letters, with what can be shown of it', () => {
  const unreadable = { reason: 'the record is not UTF-8', shown: '\uFFFD{' };
  expect(loaded().feed({ text: '', unreadable })).toMatchObject({
    status: 'rejected',
    commands: [],
    'dead-letters': [{ offset: 41, reason: unreadable.reason, text: unreadable.shown }],
  });
});

describe('a bad event', () => {
  const deep = `${'['.repeat(100_000)}${']'.repeat(100_000)}`;
  it.each([
    ['{"type":', /not valid JSON/],
    ['[]', /must be a JSON object/],
    [{ line: 'AB' }, /needs a "type"/],
    [{ type: 'line.trip', line: 'AB' }, /unknown event type "line.trip"/],
    [{ type: 'constructor' }, /unknown event type/],
    [{ type: 'line.outage' }, /line.outage needs the field "line"/],
    [outage(''), /line must be an id/],
    [outage(true), /line must be an id/],
    [outage('x'.repeat(257)), /line must be an id/],
    ['{"type":"line.outage","line":9007199254740993}', /below 2\^53/],
    [`{"type":"line.outage","line":${deep}}`, /deeply nested/],
    [outage('ZZ'), /unknown line "ZZ"/],
    [{ type: 'bus.outage', bus: '__proto__' }, /unknown bus "__proto__"/],
    [{ type: 'generator.remove', generator: 'A' }, /unknown generator "A"/],
    [{ type: 'bus.add', bus: 'A' }, /bus "A" already exists/],
    [{ type: 'line.add', line: 'new', from: 'A', to: 'Z' }, /unknown bus "Z"/],
    [{ type: 'line.add', line: 'new', from: 'A' }, /needs the field "to"/],
    [{ type: 'bus.add', bus: 'N', inService: 'no' }, /inService must be true or false/],
    [{ type: 'bus.update', bus: 'A', loadMw: '5' }, /loadMw must be a finite number, not "5"/],
    ['{"type":"bus.update","bus":"A","loadMw":1e999}', /loadMw must be a finite number/],
    [{ type: 'bus.update', bus: 'A', lat: 91 }, /lat must be at most 90/],
    [{ type: 'bus.add', bus: 'N', load_mw: 5 }, /did you mean "loadMw"/],
    [{ type: 'bus.update', bus: 'A', demand: 5 }, /sets none of name, kv, loadMw/],
    [{ type: 'line.update', line: 'AB', inService: false }, /send line.outage or line.restore/],
    [{ type: 'line.update', line: 'AB', to: 'C' }, /remove the line and add it again/],
    [outage('AB', { time: '2026-03-01T09:00:00' }), /with a zone/],
    [outage('AB', { time: '2026-02-30T09:00:00Z' }), /ISO 8601/],
    [outage('AB', { time: '2026-03-01T10:05:01Z' }), /more than 5 minutes ahead/],
    [outage('AB', { note: 'x'.repeat(limits.eventBytes) }), /over the limit/],
    [batch(), /list of 1 to 5000/],
    [batch(outage('AB'), batch(outage('BC'))), /event 2 of the batch: a batch cannot hold a batch/],
    [batch(outage('AB'), outage('ZZ')), /event 2 of the batch: unknown line "ZZ"/],
    [batch({ type: 'bus.remove', bus: 'A' }, outage('AB')), /event 2 .* unknown line "AB"/],
    [
      batch({ type: 'bus.remove', bus: 'A' }, { type: 'bus.add', bus: 'A' }, outage('AB')),
      /event 3 .* unknown line "AB"/,
    ],
  ])('case %# is rejected with its reason and no effect', (event, reason) => {
    const { router, submit } = loaded();
    const answer = submit(event);
    expect(answer).toMatchObject({ status: 'rejected', commands: [], results: [] });
    expect(answer.reason).toMatch(reason);
    expect(answer['dead-letters']).toMatchObject([{ offset: 41, reason: answer.reason }]);
    expect([router.grid.lines.out, router.grid.buses.count]).toEqual([1, 8]);
    expect(submit(outage('AB'))).toMatchObject({ status: 'accepted', seq: 1 });
  });
});

describe('a good event', () => {
  it('takes the next seq, even if it changes nothing', () => {
    const { submit } = loaded();
    expect([outage('AB'), outage('AB'), restore('CD')].map((e) => submit(e).seq)).toEqual([
      1, 2, 3,
    ]);
  });

  it("may carry numeric ids, nulls and its producer's own fields", () => {
    const { router, submit } = loaded();
    submit({ type: 'bus.add', bus: 7, name: null, source: { system: 'scada' } });
    expect(submit({ type: 'bus.outage', bus: '7', cause: null }).status).toBe('accepted');
    expect(router.grid.buses.out).toBe(1);
  });

  it("is refused only if it is older than the same element's last status change", () => {
    const { submit } = loaded();
    submit(outage('AB', { time: '2026-03-01T10:00:00+01:00' }));
    expect(submit(restore('AB', { time: '2026-03-01T08:59:59Z' })).reason).toMatch(/older than/);
    expect(submit({ ...batch(restore('AB')), time: '2026-03-01T08:00:00Z' }).reason).toMatch(
      /older/,
    );
    expect(submit(outage('BC', { time: '2026-03-01T08:00:00Z' })).status).toBe('accepted');
    expect(submit(restore('AB', { time: '2026-03-01 09:00:00Z' })).status).toBe('accepted');
    expect(submit(outage('AB')).status).toBe('accepted');
  });
});

describe('a line named by its buses', () => {
  const between = (from, to, circuit?) => ({ type: 'line.outage', from, to, circuit });
  const struck = ({ commands, reason }) => reason ?? commands[0].operation.change.id;

  it('is found either way round, and among several by its circuit', () => {
    const { submit } = loaded();
    expect(struck(submit(between('B', 'A')))).toBe('AB');
    expect(struck(submit(between('A', 'B', 1)))).toBe('AB');
    submit({ type: 'line.add', line: 'AB2', from: 'A', to: 'B', circuit: '2' });
    expect(struck(submit(between('A', 'B', 2)))).toBe('AB2');
    expect(struck(submit({ ...between('C', 'D'), type: 'line.update', ratingMva: 9 }))).toBe('CD');
  });

  it('is never guessed', () => {
    const { submit } = loaded();
    submit({ type: 'line.add', line: 'AB2', from: 'A', to: 'B', circuit: '2' });
    expect(struck(submit(between('A', 'B')))).toMatch(
      /several lines .* line "AB", line "AB2" \(circuit "2"\)/,
    );
    expect(struck(submit(between('A', 'B', 1)))).toMatch(/no circuit "1" runs between/);
    expect(struck(submit(between('A', 'F')))).toMatch(/no line between buses "A" and "F"/);
    expect(struck(submit(between('A', undefined)))).toMatch(/needs the field "to"/);
  });
});

describe('duplicates', () => {
  it('name the original, and an id that was rejected can be used again', () => {
    const { submit } = loaded();
    expect(submit(outage('ZZ', { id: 5 })).status).toBe('rejected');
    expect(submit(outage('AB', { id: 5 })).seq).toBe(1);
    expect(submit(restore('AB', { id: '5' }))).toMatchObject({
      status: 'duplicate',
      seq: 1,
      commands: [],
    });
  });

  it('are known for the whole window, across a checkpoint, and not for ever', () => {
    const { router, submit } = loaded();
    const window = limits.duplicateWindowEvents;
    for (let id = 0; id < window + 1001; id++) submit(outage('AB', { id }));
    const changed = new Map();
    router.save(changed);
    const restored = drive(
      new Router(2, new Map([...changed].filter(([, part]) => part !== null))),
    );
    for (const again of [submit, restored.submit]) {
      expect(again(outage('AB', { id: 1001 })).status).toBe('duplicate');
      expect(again(outage('AB', { id: 0 })).status).toBe('accepted');
    }
  });
});

describe('regions', () => {
  const brief = ({ partition, operation }) =>
    `${partition} ${operation.type} ${operation.section?.ids ?? operation.bus ?? ''}`.trim();

  it('go to their own partitions, until a new line hands the smaller one over', () => {
    const { submit } = loaded();
    expect(submit(outage('AB')).commands.map(brief)).toEqual(['0 change']);
    expect(submit(outage('PQ')).commands.map(brief)).toEqual(['1 change']);
    const { commands } = submit({
      type: 'line.add',
      line: 'QA',
      from: 'Q',
      to: 'A',
      inService: false,
    });
    expect(commands.filter((c) => c.partition === 1).map(brief)).toEqual(['1 drop P']);
    expect(commands.filter((c) => c.partition === 0).map(brief)).toEqual([
      '0 install P,Q',
      '0 install PQ',
      '0 install GP',
      '0 change',
    ]);
    expect(submit(restore('PQ')).commands.map(brief)).toEqual(['0 change']);
  });

  it('are shared evenly, in commands that each fit a record', () => {
    const { commands } = loaded(feederGrid({ buses: 20_000, loads: true }));
    const buses = [0, 0];
    for (const command of commands) {
      expect(JSON.stringify(command).length).toBeLessThan(limits.recordBytes);
      const { section } = command.operation;
      if (section?.kind === 'bus') buses[command.partition] += section.ids.length;
    }
    expect(buses[0] + buses[1]).toBe(20_000);
    expect(Math.abs(buses[0] - buses[1])).toBeLessThanOrEqual(2);
  });
});

it('starts an interrupted load afresh, and takes no event meanwhile', () => {
  const { router, control, submit } = drive(new Router(2));
  [...loadMessages(smallGrid(), EDITION, 'first')].slice(0, 2).forEach(control);
  expect(router.settled).toBe(false);
  expect(submit({ type: 'bus.outage', bus: 'A' }).reason).toMatch(/still being loaded/);
  [...loadMessages(smallGrid(), EDITION, 'second')].forEach(control);
  expect([router.settled, router.grid.buses.count, router.grid.buses.ids.length]).toEqual([
    true,
    8,
    8,
  ]);
});
