// What pandapower's `to_json` writes, from version 2. Nothing that the file names is ever loaded.
import type { Attributes } from '../../grid/attributes.js';
import { InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { isObject } from '../../grid/json.js';
import { limits } from '../../grid/limits.js';
import { dcLink, setGridAttributes } from '../../grid/serialized-graph.js';
import { addToBus, quadrature } from '../electrical.js';
import { Faults } from '../input/faults.js';
import type { Source } from '../input/source.js';
import { readImpedance, readLine, readTrafo, readTrafo3w } from './branches.js';
import { frameRows, isFrame, unwrapped, type FrameRow } from './frames.js';
import { Net } from './net.js';

/** In the order in which they are read. */
const READERS: Record<string, (net: Net, row: FrameRow) => void> = {
  bus: readBus,
  bus_geodata: (net, row) => place(net, row.index, [row.optional('x'), row.optional('y')]),
  res_bus: readVoltage,
  switch: readSwitch,
  line: readLine,
  trafo: readTrafo,
  trafo3w: readTrafo3w,
  impedance: readImpedance,
  load: readLoad,
  storage: readLoad,
  motor: readMotor,
  ward: readWard,
  xward: readWard,
  shunt: readShunt,
  ext_grid: readExternalGrid,
  gen: readGenerator,
  sgen: readStaticGenerator,
  dcline: readDcLine,
};

export function parsePandapower(source: Source, json: unknown): Grid {
  const faults = new Faults();
  const attempt = <T>(name: string, where: string, step: () => T): T | undefined => {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const offset = source.text.indexOf(`"${name}":`);
      faults.add(source.fault(`${where}: ${error.message}`, Math.max(0, offset)));
      return undefined;
    }
  };
  const tables = attempt('_object', 'the network', () => unwrapped(json));
  if (!isObject(tables) || tables.bus === undefined) {
    throw source.fault('the pandapower network has no table of buses');
  }
  const scalar = (name: string, standard: number) => {
    const value = attempt(name, name, () => unwrapped(tables[name])) ?? standard;
    if (typeof value === 'number' && value > 0) return value;
    throw source.fault(`${name} must be a positive number`);
  };
  if ('sn_kva' in tables)
    throw source.fault('this is from pandapower 1; save it again with a later version');
  const net = new Net(scalar('sn_mva', 1), scalar('f_hz', 50));
  const name = (typeof tables.name === 'string' && tables.name) || undefined;
  attempt('name', 'name', () => setGridAttributes(net.grid, { name, baseMva: net.baseMva }));

  const rowsOf = (table: string) => attempt(table, table, () => frameRows(tables[table])) ?? [];
  for (const [table, read] of Object.entries(READERS)) {
    for (const row of rowsOf(table)) attempt(table, `${table} ${row.index}`, () => read(net, row));
    if (table === 'bus') faults.check();
  }
  faults.check();
  for (const [table, frame] of Object.entries(tables)) {
    if (table in READERS || /^(res)?_/.test(table) || !isFrame(frame)) continue;
    net.remarks.passOver(table, rowsOf(table).length);
  }
  toDegrees(net.grid);
  net.remarks.report(source);
  return net.grid;
}

function readBus(net: Net, row: FrameRow): void {
  const zone = row.text('zone');
  net.grid.addBus(row.index, {
    name: row.text('name'),
    kv: row.number('vn_kv'),
    minVm: row.optional('min_vm_pu'),
    maxVm: row.optional('max_vm_pu'),
    ...(Number.isFinite(Number(zone)) ? { zone: Number(zone) } : { zoneName: zone }),
    inService: row.inService,
  });
  const geo = unwrapped(row.text('geo'));
  if (isObject(geo) && Array.isArray(geo.coordinates)) place(net, row.index, geo.coordinates);
}

function place({ grid: { buses } }: Net, id: string, [x, y]: unknown[]): void {
  const bus = buses.find(id);
  if (bus >= 0 && Number.isFinite(x) && Number.isFinite(y)) buses.assign(bus, { x, y });
}

/** The file does not say whether a position is on a map or a drawing, but a map's are finer. */
function toDegrees({ buses: { columns } }: Grid): void {
  const [x, y] = ['x', 'y'].map((name) =>
    columns.get(name)?.filter((value) => !Number.isNaN(value)),
  );
  const within = (values: Float64Array, most: number) =>
    values.every(
      (value) => Math.abs(value) <= most && Math.abs(value - values[0]) < Math.abs(values[0]) / 4,
    );
  if (!x || !y || !within(x, 180) || !within(y, 90)) return;
  columns.set('lon', columns.get('x')!).set('lat', columns.get('y')!);
  columns.delete('x');
  columns.delete('y');
}

function readVoltage({ grid: { buses } }: Net, row: FrameRow): void {
  const [bus, vm, vaDeg] = [
    buses.find(row.index),
    row.number('vm_pu', 0),
    row.number('va_degree', 0),
  ];
  if (bus >= 0 && vm > 0 && Number.isFinite(vm + vaDeg)) buses.assign(bus, { vm, vaDeg });
}

function readSwitch(net: Net, row: FrameRow): void {
  const [type = '', element, closed] = [
    row.text('et'),
    row.text('element'),
    row.flag('closed', true),
  ];
  const bus = net.bus(row);
  if (type === 'b') {
    // pandapower splits a switch's impedance in the ratio R/X = 2.
    const x = (row.number('z_ohm', 0) * net.baseMva) / net.kv(bus) ** 2 / Math.sqrt(5);
    const attributes = { name: row.text('name'), r: 2 * x, x, inService: closed };
    net.grid.addLine(`switch:${row.index}`, bus, net.bus(row, 'element'), attributes);
  } else if (!['l', 't', 't3'].includes(type)) throw new InputError('et must be b, l, t or t3');
  else if (!closed) {
    net.open(type, type === 't3' ? `${element} ${bus}` : `${element}`);
    net.remarks.simplify('open switches, as their line or transformer out of service');
  }
}

function addLoad(net: Net, row: FrameRow, mw: number, mvar: number): void {
  const [bus, scaling] = [net.bus(row), row.number('scaling', 1)];
  if (row.inService) addToBus(net.grid, bus, { loadMw: mw * scaling, loadMvar: mvar * scaling });
  else net.remarks.passOver('loads that are out of service');
}

function readLoad(net: Net, row: FrameRow): void {
  addLoad(net, row, row.number('p_mw'), row.number('q_mvar', 0));
  const shares = ['z', 'i', 'z_p', 'i_p', 'z_q', 'i_q'].map((part) =>
    row.number(`const_${part}_percent`, 0),
  );
  if (shares.some(Boolean)) net.remarks.simplify('voltage-dependent loads, as constant power');
  if (row.has('max_e_mwh')) net.remarks.simplify('storage, as load');
}

function readMotor(net: Net, row: FrameRow): void {
  const mw =
    (row.number('pn_mech_mw') * row.number('loading_percent', 100)) /
    row.number('efficiency_percent', 100);
  addLoad(net, row, mw, quadrature(mw / row.number('cos_phi'), mw));
}

function readWard(net: Net, row: FrameRow): void {
  addLoad(net, row, row.number('ps_mw'), row.number('qs_mvar'));
  if (!row.inService) return;
  addToBus(net.grid, net.bus(row), {
    shuntMw: row.number('pz_mw'),
    shuntMvar: -row.number('qz_mvar'),
  });
  if (row.has('x_ohm')) net.remarks.passOver('voltage sources of extended wards');
}

function readShunt(net: Net, row: FrameRow): void {
  const bus = net.bus(row);
  if (!row.inService) return net.remarks.passOver('shunts that are out of service');
  const scale = row.number('step', 1) * (net.kv(bus) / row.number('vn_kv', net.kv(bus))) ** 2;
  addToBus(net.grid, bus, {
    shuntMw: row.number('p_mw', 0) * scale,
    shuntMvar: -row.number('q_mvar') * scale,
  });
}

function addSource(
  net: Net,
  row: FrameRow,
  table: string,
  busType: string | undefined,
  own: Attributes,
): void {
  const { grid } = net;
  const bus = net.bus(row);
  const limit = (column: string) => {
    const mw = row.optional(column);
    return mw && Math.max(-limits.megawatts, Math.min(limits.megawatts, mw));
  };
  grid.addGenerator(`${table}:${row.index}`, bus, {
    name: row.text('name'),
    minMw: limit('min_p_mw'),
    maxMvar: row.optional('max_q_mvar'),
    minMvar: row.optional('min_q_mvar'),
    inService: row.inService,
    ...own,
    maxMw: limit('max_p_mw') ?? own.maxMw,
  });
  const slot = grid.buses.find(bus);
  const settled = grid.buses.notes.get(slot)?.busType === 'reference';
  if (row.inService && !settled) grid.buses.assign(slot, { busType });
}

function readExternalGrid(net: Net, row: FrameRow): void {
  const vm = row.number('vm_pu', 1);
  addSource(net, row, 'ext_grid', 'reference', { mw: 0, vm, maxMw: limits.megawatts });
}

function readGenerator(net: Net, row: FrameRow): void {
  const slack = row.flag('slack', false);
  addSource(net, row, 'gen', slack ? 'reference' : 'pv', {
    mw: row.number('p_mw') * row.number('scaling', 1),
    vm: row.number('vm_pu', 1),
    maxMw: slack ? limits.megawatts : undefined,
  });
}

/** It holds no voltage, so it takes the set point of whatever does at its bus. */
function readStaticGenerator(net: Net, row: FrameRow): void {
  const { buses, generators } = net.grid;
  const scaling = row.number('scaling', 1);
  const [mw, mvar] = [row.number('p_mw') * scaling, row.number('q_mvar', 0) * scaling];
  const neighbour = generators.terminals.first(buses.find(net.bus(row)));
  const vm = neighbour < 0 ? NaN : generators.number('vm', neighbour);
  addSource(net, row, 'sgen', undefined, { mw, mvar, vm: vm || undefined });
}

function readDcLine(net: Net, row: FrameRow): void {
  const sent = row.number('p_mw');
  const arrives =
    Math.abs(sent) * (1 - row.number('loss_percent', 0) / 100) - row.number('loss_mw', 0);
  const [fromMw, toMw] = sent >= 0 ? [sent, arrives] : [-arrives, sent];
  const ends = { from: net.bus(row, 'from_bus'), to: net.bus(row, 'to_bus') };
  const link = { id: row.index, ...ends, inService: row.inService, fromMw, toMw };
  (net.grid.attributes.dcLinks ??= []).push(dcLink(net.grid, link, 0));
  net.remarks.passOver('voltage control by DC lines');
}
