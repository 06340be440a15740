// The buses, loads, shunts and branches of a RAW file.
import { InputError, quote } from '../../grid/errors.js';
import { unusedId, type RawCase } from './case.js';
import type { RawRecord } from './records.js';
import { noteSwitch, switchTypeOf } from './substations.js';

const BUS_TYPES = [undefined, 'pq', 'pv', 'reference', undefined];

export function readBus(raw: RawCase, record: RawRecord): void {
  const id = record.bus(0);
  const type = record.code(3, 1, 1, 4);
  const old = raw.version < 31;
  const limit = (place: number) => (old || !record.text(place) ? undefined : record.number(place));
  const attributes = {
    name: record.text(1) || undefined,
    kv: record.number(2, 0),
    busType: BUS_TYPES[type],
    inService: type !== 4,
    loadMw: 0,
    loadMvar: 0,
    shuntMw: 0,
    shuntMvar: 0,
    area: record.number(old ? 6 : 4, 1),
    zone: record.number(old ? 7 : 5, 1),
    vm: record.number(old ? 8 : 7, 1),
    vaDeg: record.number(old ? 9 : 8, 0),
    maxVm: limit(9),
    minVm: limit(10),
  };
  if (raw.buses.has(id)) throw new InputError(`bus ${quote(id)}: the id is already in use`);
  if (raw.substations?.nodeOf(id) === undefined) raw.grid.addBus(id, attributes);
  else raw.substations.addNodes(raw.grid, id, attributes);
  raw.buses.set(id, attributes);
  if (old) raw.addShunt(id, { shuntMw: record.number(4, 0), shuntMvar: record.number(5, 0) });
  else if ([9, 10].some((at) => record.text(at + 2) && Number(record.text(at + 2)) !== limit(at))) {
    const effect = 'the normal limits apply after an outage too';
    raw.remarks.passOver('emergency voltage limits (EVHI, EVLO)', 1, effect);
  }
}

export function readLoad(raw: RawCase, record: RawRecord): void {
  const { grid, remarks } = raw;
  const [bus, id, inService] = [raw.bus(record, 0), record.text(1, '1'), record.inService(2)];
  const [p, q, ip, iq, yp, yq] = [5, 6, 7, 8, 9, 10].map((place) => record.number(place, 0));
  const vm = raw.buses.get(bus)!.vm as number;
  // An inductive admittance load has a negative YQ.
  const [loadMw, loadMvar] = [p + ip * vm + yp * vm ** 2, q + iq * vm - yq * vm ** 2];
  const generates = raw.version >= 34 && record.number(16, 0) === 1;
  const [ownMw, ownMvar] = [14, 15].map((place) => (generates ? record.number(place, 0) : 0));
  const mw = loadMw - ownMw;
  grid.addBusLoad(unusedId(grid.loads, `${bus}-${id}`), raw.terminal('L', bus, id), {
    mw,
    mvar: loadMvar - ownMvar,
    inService,
  });
  remarks.count('loads');
  remarks.count('loadMw', mw);
  if (!inService) return;
  raw.former.add(bus, { loadMw, loadMvar });
  raw.former.add(bus, { loadMw: -ownMw, loadMvar: -ownMvar });
  if (ip || iq || yp || yq) {
    const what = 'voltage-dependent loads, fixed at the stored voltage';
    remarks.simplify(what, 1, 'they do not ease as the voltage falls');
  }
  if (ownMw || ownMvar) {
    remarks.simplify('distributed generation, taken off its load', 1, 'lost load is net of it');
  }
}

function passOverShunt({ remarks }: RawCase): void {
  remarks.passOver('shunts that are out of service', 1, 'no event can switch them in');
}

export function readFixedShunt(raw: RawCase, record: RawRecord): void {
  const node = raw.terminal('F', raw.bus(record, 0), record.text(1, '1'));
  if (!record.inService(2)) return passOverShunt(raw);
  raw.addShunt(node, { shuntMw: record.number(3, 0), shuntMvar: record.number(4, 0) });
}

export function readSwitchedShunt(raw: RawCase, record: RawRecord): void {
  const { version } = raw;
  const node = raw.terminal('S', raw.bus(record, 0), version >= 35 ? record.text(1, '1') : '1');
  if (version >= 32 && !record.inService(version >= 35 ? 4 : 3)) return passOverShunt(raw);
  raw.addShunt(node, { shuntMvar: record.number(version >= 35 ? 11 : version >= 32 ? 9 : 7, 0) });
  const effect = 'they do not step to hold the voltage after an outage';
  raw.remarks.simplify('switched shunts, held at their present step', 1, effect);
}

function branchEnds(raw: RawCase, record: RawRecord) {
  const buses = [raw.bus(record, 0), raw.bus(record, 1)];
  const circuit = record.text(2, '1');
  const [from, to] = buses.map((bus, end) => raw.terminal('B', bus, circuit, [buses[1 - end]]));
  return { buses, from, to, circuit, aliasId: `${buses.join('-')}-${circuit}` };
}

export function readBranch(raw: RawCase, record: RawRecord): void {
  const { buses, from, to, ...labels } = branchEnds(raw, record);
  // Version 34 adds a name and nine more ratings.
  const named = raw.version >= 34;
  const shunts = named ? 19 : 9;
  const inService = record.inService(shunts + 4);
  const [fromG, fromB, toG, toB] = [0, 1, 2, 3].map((place) => record.number(shunts + place, 0));
  raw.addLine(from, to, {
    ...labels,
    name: (named && record.text(6)) || undefined,
    r: record.number(3, 0),
    x: record.number(4),
    b: record.number(5, 0),
    ...raw.ratings('line', record, named ? 7 : 6, buses),
    ...raw.endShunt('from', from, fromG, fromB, inService),
    ...raw.endShunt('to', to, toG, toB, inService),
    inService,
  });
  raw.remarks.count('lines');
}

/** A switch where substations are read, and otherwise a line. */
export function readSwitchingDevice(raw: RawCase, record: RawRecord): void {
  const { grid, remarks } = raw;
  const { buses, from, to, ...labels } = branchEnds(raw, record);
  const name = record.text(20) || undefined;
  const [x, status] = [record.number(3, 0.0001), record.code(16, 1, 0, 2)];
  const [inService, switchType] = [status !== 0, switchTypeOf(Number(record.text(19, '2')))];
  remarks.count('switches');
  remarks.count('breakers', +(switchType === 'breaker'));
  remarks.count('openSwitches', +!inService);
  if (!raw.substations) {
    const ratings = raw.ratings('line', record, 4, buses);
    raw.addLine(from, to, { ...labels, name, r: 0, x, ...ratings, inService });
    const what = 'system switching devices, as lines unless you give --substations';
    return remarks.simplify(what, 1, 'they take line events, and clear no fault');
  }
  raw.nextLineId();
  grid.addSwitch(unusedId(grid.switches, labels.aliasId), from, to, {
    name,
    switchType,
    inService,
  });
  noteSwitch(remarks, status, x, record.number(4, 0));
}
