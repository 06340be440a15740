// What happens to the monitor whose data becomes a fixture. It should leave a mark in every part
// of every checkpoint, so extend it when a stage begins to store something new.
import { toNativeJson } from '../../../dist/libs/formats/json/read.js';
import { Grid } from '../../../dist/libs/grid/grid.js';

export const PARTITIONS = 3;
export const THRESHOLDS = { supplyLossMw: 4, criticalMw: 45, regionLoss: 0.2, contingencyMw: 30 };

/** Three regions: a mesh W with a feeder F and an open tie, a ring E, and a chain I. */
export function edition(number) {
  const grid = new Grid();
  const loads = { W: [0, 20, 25, 30, 15], F: [12, 18, 22], E: [0, 14, 16, 3], I: [0, 6, 7] };
  for (const [area, [letter, loadsMw]] of Object.entries(loads).entries()) {
    for (const [index, loadMw] of loadsMw.entries()) {
      const id = letter + (index + 1);
      grid.addBus(id, { name: `Ström "${id}"`, kv: 110, loadMw, area, x: 10 * area, y: index });
    }
  }
  const lines = [
    'W1-W2 W2-W3 W3-W4 W4-W5 W5-W1 W1-W3 W5-F1 F1-F2 F2-F3',
    'E1-E2 E2-E3 E3-E4 E4-E1 I1-I2 I2-I3',
  ].flatMap((row) => row.split(' '));
  if (number > 1) lines.push('W2-W4');
  const branch = { r: 0.005, x: 0.03, ratingMva: 70 };
  for (const id of lines) grid.addLine(id, ...id.split('-'), branch);
  grid.addLine('F3-W2', 'F3', 'W2', { ...branch, inService: false });
  // A busbar section beside W2, with a load of its own.
  grid.addBus('S1', { nodeType: 'busbar', kv: 110, substationName: 'South' });
  grid.addBus('S2', { nodeType: 'node', kv: 110, substationName: 'South' });
  grid.addSwitch('CB1', 'W2', 'S1', { switchType: 'breaker' });
  grid.addSwitch('DS1', 'S1', 'S2', { switchType: 'disconnector' });
  grid.addLoad('D1', 'S2', { mw: 3, mvar: 1 });
  grid.addLoad('D2', 'S1', { mw: 2 });
  for (const [bus, mw] of Object.entries({ W1: 140, E1: 35, I1: 13 }))
    grid.addGenerator(`G${bus}`, bus, { mw, maxMw: 2 * mw, vm: 1.02 });
  return toNativeJson(grid);
}

const at = (minute) => ({ id: `e${minute}`, time: `2026-03-01T10:${minute}:00.000Z` });
const outage = (line, minute) => ({ type: 'line.outage', line, ...(minute && at(minute)) });
const restore = (line, minute) => ({ type: 'line.restore', line, ...(minute && at(minute)) });
const tie = (from, to) => ({ type: 'line.add', line: `${from}-${to}`, from, to, r: 0, x: 0.05 });

const POINTS = [
  { point: 'P1', kind: 'switch', element: 'DS1', quantity: 'status', open: '1', closed: '2' },
  { point: 'P2', kind: 'load', element: 'D1', quantity: 'mw', scale: 0.001, deadband: 0.1 },
  { point: 'P3', kind: 'load', element: 'D2', quantity: 'mw' },
];
const scan = (...values) => ({ type: 'telemetry', values });

/** The id of the alert of a kind that stands at a bus. */
async function standing(client, kind, bus) {
  const fits = (alert) => alert.kind === kind && alert.state !== 'cleared';
  return (await client.alerts()).find((alert) => fits(alert) && alert.buses.includes(bus)).id;
}

/** The webhook's receiver takes the alerts of this act, and then no more. */
export const opening = (client) => client.send({ ...outage('I2-I3', 10), cause: 'lightning ⚡' });

export async function changes(client) {
  await client.send(restore('I2-I3', 11));
  await client.load(edition(2));
  await client.send([
    outage('F2-F3', 12),
    outage('I2-I3', 13),
    { type: 'batch', events: [outage('E2-E3'), outage('E3-E4')], ...at(14) },
    outage('F2-F3', 12),
    outage('nowhere', 15),
    // The ring moves to the partition of the mesh, with its outages and its alerts.
    { ...tie('W4', 'E2'), ...at(16) },
    { type: 'bus.add', bus: 'N1', loadMw: 9, ...at(17) },
    { type: 'bus.update', bus: 'F3', loadMw: 24 },
    { type: 'generator.update', generator: 'GE1', mw: 30, ...at(18) },
    { type: 'line.remove', line: 'W3-W4', ...at(19) },
  ]);
  const who = { by: 'desk 1', note: 'crew sent' };
  await client.acknowledge(await standing(client, 'supply-loss', 'F3'), who);
  const shelving = { minutes: 1440, by: 'desk 2', reason: 'planned work' };
  await client.shelve(await standing(client, 'supply-loss', 'E3'), shelving);
  await client.shelveSubject(await standing(client, 'islanding', 'I3'), shelving);
  await client.addNote({ element: 'line:F2-F3', text: 'pole 12 is down', by: 'desk 1' });
}

/** Statuses that change between two checkpoints of the same rows are stored apart from them. */
export const switching = (client) =>
  client.send([
    { type: 'load.outage', load: 'D2' },
    scan({ point: 'P1', value: 1 }, { point: 'P2', value: 0 }),
    outage('W1-W3', 21),
    { type: 'bus.outage', bus: 'N1' },
    { type: 'generator.outage', generator: 'GE1' },
  ]);

export async function telemetry(client) {
  await client.loadPoints(POINTS);
  await client.send([
    scan({ point: 'P1', value: 2 }, { point: 'P2', value: 3500 }, { point: 'P3', value: 2 }),
    scan({ point: 'P3', value: 9, quality: 'invalid' }, { point: 'unknown', value: 1 }),
  ]);
  await client.override('P3', 2.5, { by: 'desk 1', reason: 'read on site' });
}

export async function afterCheckpoint(client) {
  await client.send([
    { type: 'switch.open', switch: 'CB1' },
    { ...tie('E1', 'I1'), ...at(20) },
    outage('W1-W2', 22),
    { type: 'generator.outage', generator: 'GI1', ...at(23) },
    outage('W1-W2', 22),
    restore('nowhere', 24),
  ]);
  await client.acknowledge(await standing(client, 'islanding', 'I3'), { by: 'desk 1' });
}

/** For the monitor that opens the data. Each answer depends on something that was stored. */
export const SEQUEL = [
  outage('I2-I3', 10),
  outage('W1-W2', 22),
  { ...restore('F2-F3', 11), id: 'too old' },
  restore('W3-W4', 30),
  { type: 'bus.add', bus: 'N1', ...at(31) },
  { type: 'switch.close', switch: 'CB1' },
  scan({ point: 'P1', value: 2 }, { point: 'P3', value: 8 }),
  { type: 'load.restore', load: 'D2' },
  outage('F1-F2', 32),
  restore('E2-E3', 33),
  restore('F3-W2', 34),
  restore('I2-I3', 35),
  outage('E1-I1', 36),
  { ...tie('N1', 'W2'), ...at(37) },
  { type: 'bus.outage', bus: 'W5', ...at(38) },
];
