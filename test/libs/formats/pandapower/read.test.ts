import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { readingOf } from '../../../../libs/formats/reading.js';
import { toGraph } from '../../../../libs/grid/graphology.js';
import { Replay } from '../../../../libs/history/replay/library.js';
import { attributesOf, linesOf, scratchFiles } from '../fixtures.js';
import { smallPandapower } from '../samples.js';

const write = scratchFiles();

/** The sample network, with some tables replaced by lists of rows, and other entries as given. */
function read(entries = {}, options = {}) {
  const json = JSON.parse(smallPandapower);
  for (const [name, rows] of Object.entries(entries)) {
    json._object[name] = Array.isArray(rows) ? frameOf(rows) : rows;
  }
  return readCompactGrid(write('net.json', JSON.stringify(json)), options);
}

function frameOf(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const data = rows.map((row) => columns.map((column) => row[column] ?? null));
  return { _class: 'DataFrame', _object: { columns, index: [...rows.keys()], data } };
}

const trafo = { hv_bus: 0, lv_bus: 2, sn_mva: 20, vn_hv_kv: 110, vn_lv_kv: 20, vk_percent: 5 };
const close = (values) =>
  Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 6)]),
  );

it('reads a network into per-unit values', async () => {
  const grid = await read();
  expect(linesOf(grid).join(' ')).toBe('0,2,4 2,2,4 trafo:0,0,2');
  expect(attributesOf(grid.lines, '0')).toMatchObject(
    close({ r: 0.02, x: 0.04, b: 0.0050265, ratingMva: 17.320508, fromRatingA: 500 }),
  );
  expect(attributesOf(grid.lines, 'trafo:0')).toMatchObject(
    close({ r: 0.015, x: 0.02, tap: 0.97, shiftDeg: 150 }),
  );
  expect([grid.lines.inService(1), attributesOf(grid.lines, '2').openEnd]).toEqual([false, 'to']);
  expect(attributesOf(grid.buses, '0').busType).toBe('reference');
});

it("makes each load an element, and keeps the bus's load whole", async () => {
  const { loads, buses } = await read();
  const rows = loads.inOrder().map((load) => [loads.id(load), loads.inService(load)]);
  expect(rows.join(' ')).toBe('load:0,true load:2,false');
  expect(attributesOf(buses, '4').loadMw).toBe(4);
});

it('makes switches switches with the option, to which a warning points', async () => {
  const entries = {
    switch: [
      { bus: 2, element: 0, et: 't', type: 'DS' },
      { bus: 2, element: 0, et: 't', type: 'CB' },
      { bus: 2, element: 4, et: 'b', closed: false },
    ],
  };
  const warnings = [];
  const plain = await read(entries, { warn: (text) => warnings.push(text) });
  expect(linesOf(plain).join(' ')).toBe('switch:2,2,4 0,2,4 2,2,4 trafo:0,0,2');
  expect(warnings.join()).toContain('--substations');

  const grid = await read(entries, { substations: true });
  expect(linesOf(grid).join(' ')).toBe('0,2,4 2,2,4 trafo:0,0,switch:1');
  expect(attributesOf(grid.switches, 'switch:0').switchType).toBe('disconnector');
  expect(unservedAfter(grid, { type: 'switch.open', switch: 'switch:0' })).toBe(4);
});

it('operates switches without the option, as the lines that they are or end', async () => {
  const switches = [
    { bus: 0, element: 0, et: 't' },
    { bus: 2, element: 0, et: 't' },
    { bus: 2, element: 4, et: 'b', closed: false },
  ];
  const replay = new Replay(toGraph(await read({ switch: switches })));
  const after = (action, id) => {
    replay.apply({ type: `switch.${action}`, switch: `switch:${id}` });
    const { inService = true, openEnd } = replay.graph().getEdgeAttributes('trafo:0');
    return [inService ? 'closed' : (openEnd ?? 'both'), replay.summary().unservedMw];
  };
  expect(after('open', 0)).toEqual(['from', 4]);
  expect(after('open', 1)).toEqual(['both', 4]);
  expect(after('close', 0)).toEqual(['to', 4]);
  expect(after('close', 1)).toEqual(['closed', 0]);
  expect(replay.summary().linesOut).toBe(1);
  after('close', 2);
  expect(replay.summary().linesOut).toBe(0);
});

it('knows a network by the fingerprint that the release of format 1 gave it', async () => {
  const path = fileURLToPath(new URL('fixtures/random-1.json.gz', import.meta.url));
  expect(readingOf(await readCompactGrid(path)).formerFingerprint).toBe(
    'bd4d9af84bd33be5d30c3f696ab9305ca4aacf6c8c481989f966f9f0ad5eeb7e',
  );
});

function unservedAfter(grid, event) {
  const replay = new Replay(toGraph(grid));
  replay.apply(event);
  return replay.summary().unservedMw;
}

it.each([
  [{}, 'svc'],
  [{ vsc: [{ bus: 2 }] }, 'vsc'],
  [{ controller: [{ order: 0 }] }, 'controller'],
  [{ user_pf_options: { tdpf: true } }, '"tdpf"'],
  [{ user_pf_options: { delta_q: 1 } }, '"delta_q"'],
  [{ user_pf_options: { distributed_slack: true } }, 'slack_weight'],
  [{ load: [{ bus: 4, p_mw: 1, const_z_p_percent: 30 }] }, 'voltage-dependent'],
  [{ gen: [{ bus: 4, p_mw: 1, reactive_capability_curve: true }] }, 'capability curves'],
  [{ trafo: [{ ...trafo, tap_pos: 2, tap_side: 'hv' }] }, 'tap_neutral'],
  [{ trafo: [{ ...trafo, tap_dependent_impedance: true }] }, 'tap_dependent_impedance'],
  [{ trafo: [{ ...trafo, max_loading_percent: 60 }] }, 'max_loading_percent'],
  [{ switch: [{ bus: 4, element: 9, et: 't' }] }, 'does not end at their bus'],
])('names what it does not model, with the effect, case %#', async (entries, what) => {
  const { leftOut, simplified } = readingOf(await read(entries));
  const remark = [...leftOut, ...simplified].find((each) => each.what.includes(what));
  expect(remark?.effect).toBeTypeOf('string');
});

it.each([
  [{ user_pf_options: { trafo_model: 'y' } }, 'trafo_model must be one of t, pi, not "y"'],
  [{ sn_mva: 0 }, 'sn_mva must be a positive number'],
  [{ switch: [{ bus: 0, element: 2, et: 'l', closed: false }] }, 'line 2 does not end at bus "0"'],
  [
    { trafo: [{ ...trafo, tap_dependency_table: true, id_characteristic_table: 1, tap_pos: 3 }] },
    'trafo 0: trafo_characteristic_table has no step 3 for the characteristic 1',
  ],
])('refuses bad input, case %#', async (entries, reason) => {
  await expect(read(entries)).rejects.toThrow(reason);
});
