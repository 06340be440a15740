// The sections of a RAW file that become part of the grid, but for transformers.
import { limits } from '../../grid/limits.js';
import { dcLink } from '../../grid/serialized-graph.js';
import { addToBus } from '../electrical.js';
import { ratings, type RawCase } from './case.js';
import type { RawRecord } from './records.js';

const BUS_TYPES = [undefined, 'pq', 'pv', 'reference', undefined];

export function readBus({ grid, version }: RawCase, record: RawRecord): void {
  const type = record.code(3, 1, 1, 4);
  const old = version < 31;
  const limit = (place: number) => (old || !record.text(place) ? undefined : record.number(place));
  grid.addBus(record.bus(0), {
    name: record.text(1) || undefined,
    kv: record.number(2, 0),
    busType: BUS_TYPES[type],
    inService: type !== 4,
    loadMw: 0,
    loadMvar: 0,
    shuntMw: old ? record.number(4, 0) : 0,
    shuntMvar: old ? record.number(5, 0) : 0,
    area: record.number(old ? 6 : 4, 1),
    zone: record.number(old ? 7 : 5, 1),
    vm: record.number(old ? 8 : 7, 1),
    vaDeg: record.number(old ? 9 : 8, 0),
    maxVm: limit(9),
    minVm: limit(10),
  });
}

export function readLoad(raw: RawCase, record: RawRecord): void {
  const { grid, remarks } = raw;
  const bus = raw.bus(record, 0);
  if (!record.inService(2)) return remarks.passOver('loads that are out of service');
  const [p, q, ip, iq, yp, yq] = [5, 6, 7, 8, 9, 10].map((place) => record.number(place, 0));
  const vm = grid.buses.number('vm', grid.buses.find(bus), 1);
  // An inductive admittance load has a negative YQ.
  addToBus(grid, bus, { loadMw: p + ip * vm + yp * vm ** 2, loadMvar: q + iq * vm - yq * vm ** 2 });
  if (ip || iq || yp || yq)
    remarks.simplify('voltage-dependent loads, fixed at the stored voltage');
  if (raw.version >= 34 && record.number(16, 0) === 1) {
    const [mw, mvar] = [record.number(14, 0), record.number(15, 0)];
    addToBus(grid, bus, { loadMw: -mw, loadMvar: -mvar });
    if (mw || mvar) remarks.simplify('distributed generation, taken off its load');
  }
}

export function readFixedShunt(raw: RawCase, record: RawRecord): void {
  const bus = raw.bus(record, 0);
  if (!record.inService(2)) return raw.remarks.passOver('shunts that are out of service');
  addToBus(raw.grid, bus, { shuntMw: record.number(3, 0), shuntMvar: record.number(4, 0) });
}

export function readSwitchedShunt(raw: RawCase, record: RawRecord): void {
  const { version, remarks } = raw;
  const bus = raw.bus(record, 0);
  if (version >= 32 && !record.inService(version >= 35 ? 4 : 3)) {
    return remarks.passOver('shunts that are out of service');
  }
  addToBus(raw.grid, bus, {
    shuntMvar: record.number(version >= 35 ? 11 : version >= 32 ? 9 : 7, 0),
  });
  remarks.simplify('switched shunts, held at their present step');
}

export function readGenerator(raw: RawCase, record: RawRecord): void {
  const { grid } = raw;
  const bus = raw.bus(record, 0);
  // Version 35 puts the regulated node after the regulated bus.
  const shift = raw.version >= 35 ? 1 : 0;
  const bounded = (mw: number) => Math.max(-limits.megawatts, Math.min(limits.megawatts, mw));
  grid.addGenerator(String(grid.generators.count + 1), bus, {
    unit: record.text(1, '1'),
    mw: record.number(2, 0),
    mvar: record.number(3, 0),
    maxMvar: record.number(4, 9999),
    minMvar: record.number(5, -9999),
    vm: record.number(6, 1),
    baseMva: record.number(8 + shift, raw.baseMva),
    inService: record.inService(14 + shift),
    maxMw: bounded(record.number(16 + shift, 9999)),
    minMw: bounded(record.number(17 + shift, -9999)),
  });
  if (![0, Number(bus)].includes(record.number(7, 0))) {
    raw.remarks.simplify("remote voltage control, applied at the generator's own bus");
  }
}

export function readBranch(raw: RawCase, record: RawRecord): void {
  const ends = [raw.bus(record, 0), raw.bus(record, 1)];
  // Version 34 adds a name and nine more ratings.
  const named = raw.version >= 34;
  const shunts = named ? 19 : 9;
  const inService = record.inService(shunts + 4);
  raw.addLine(ends[0], ends[1], {
    circuit: record.text(2, '1'),
    name: (named && record.text(6)) || undefined,
    r: record.number(3, 0),
    x: record.number(4),
    b: record.number(5, 0),
    ...ratings(record, named ? 7 : 6),
    inService,
  });
  if (!inService) return;
  ends.forEach((bus, end) => {
    const [g, b] = [record.number(shunts + 2 * end, 0), record.number(shunts + 2 * end + 1, 0)];
    raw.addEndShunt(bus, g, b, 'shunts at the ends of lines');
  });
}

export function readSwitchingDevice(raw: RawCase, record: RawRecord): void {
  raw.addLine(raw.bus(record, 0), raw.bus(record, 1), {
    circuit: record.text(2, '1'),
    name: record.text(20) || undefined,
    r: 0,
    x: record.number(3, 0.0001),
    ...ratings(record, 4),
    // Code 2 is stuck closed.
    inService: record.code(16, 1, 0, 2) !== 0,
  });
}

export function readTwoTerminalDc(raw: RawCase, head: RawRecord): void {
  const [rectifier, inverter] = [raw.records.continuation(), raw.records.continuation()];
  const mode = head.code(1, 0, 0, 2);
  const [ohms, setting, kv] = [2, 3, 4].map((place) => head.number(place, 0));
  // The setting is amperes in mode 2; otherwise megawatts, at the inverter if negative.
  const mw = mode === 2 ? (setting * kv) / 1000 : Math.abs(setting);
  const lossMw = kv > 0 ? ohms * (mw / kv) ** 2 : 0;
  const fromMw = mode === 2 || setting < 0 ? mw + lossMw : mw;
  addLink(raw, [rectifier, inverter], mode !== 0, fromMw, fromMw - lossMw);
}

export function readVscDc(raw: RawCase, head: RawRecord): void {
  const ends = [raw.records.continuation(), raw.records.continuation()];
  // One converter holds the voltage, and the other feeds its set point into the AC network.
  const setter = ends.findIndex((end) => end.number(1, 0) === 2);
  const mw = setter < 0 ? 0 : ends[setter].number(3, 0) * (setter === 0 ? -1 : 1);
  const inService = head.inService(1) && ends.every((end) => end.number(1, 0) !== 0);
  addLink(raw, ends, inService, mw, mw);
}

function addLink(
  raw: RawCase,
  ends: RawRecord[],
  inService: boolean,
  fromMw: number,
  toMw: number,
): void {
  const [from, to] = ends.map((end) => raw.bus(end, 0));
  const links = (raw.grid.attributes.dcLinks ??= []);
  links.push(dcLink(raw.grid, { from, to, inService, fromMw, toMw }, links.length));
  raw.remarks.simplify('DC lines, as fixed active power with no reactive power');
}
