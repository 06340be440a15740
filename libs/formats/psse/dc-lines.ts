import { dcLink } from '../../grid/serialized-graph.js';
import type { Attributes } from '../../grid/attributes.js';
import type { RawCase } from './case.js';
import type { RawRecord } from './records.js';

export function readTwoTerminalDc(raw: RawCase, head: RawRecord): void {
  const [rectifier, inverter] = [raw.records.continuation(), raw.records.continuation()];
  const mode = head.code(1, 0, 0, 2);
  const [ohms, setting, kv] = [2, 3, 4].map((place) => head.number(place, 0));
  // The setting is amperes in mode 2; otherwise megawatts, at the inverter if negative.
  const mw = mode === 2 ? (setting * kv) / 1000 : Math.abs(setting);
  const lossMw = kv > 0 ? ohms * (mw / kv) ** 2 : 0;
  const fromMw = mode === 2 || setting < 0 ? mw + lossMw : mw;
  const toMw = fromMw - lossMw;
  const kiloamperes = kv > 0 ? mw / kv : 0;
  addLink(raw, 'D', head, [rectifier, inverter], {
    inService: mode !== 0,
    fromMw,
    toMw,
    fromMvar: converterMvar(rectifier, fromMw, kiloamperes),
    toMvar: converterMvar(inverter, toMw, kiloamperes),
  });
  if (mode === 0) return;
  raw.remarks.simplify(
    'two-terminal DC lines, at their schedule and their least firing angles (ANMNR, ANMNI)',
    1,
    'converter taps and current limits do not act, and converters may absorb more Mvar',
  );
}

/** What a line-commutated converter injects at its least angle, given the overlap of its valves. */
function converterMvar(converter: RawRecord, mw: number, kiloamperes: number): number | undefined {
  const [bridges, leastDeg, ohms] = [1, 3, 5].map((place) => converter.number(place, 0));
  if (!(mw > 0 && kiloamperes > 0 && leastDeg > 0 && leastDeg < 90)) return undefined;
  const start = (leastDeg * Math.PI) / 180;
  const dropKv = (3 / Math.PI) * bridges * ohms * kiloamperes;
  const noLoadKv = (mw / kiloamperes + dropKv) / Math.cos(start);
  const end = Math.acos(Math.cos(start) - (2 * dropKv) / noLoadKv);
  if (!(end - start > 1e-6)) return -mw * Math.tan(start);
  const reactive = 2 * (end - start) + Math.sin(2 * start) - Math.sin(2 * end);
  return (-mw * reactive) / (Math.cos(2 * start) - Math.cos(2 * end));
}

export function readVscDc(raw: RawCase, head: RawRecord): void {
  const ends = [raw.records.continuation(), raw.records.continuation()];
  // One converter holds the voltage, and the other feeds its set point into the AC network.
  const setter = ends.findIndex((end) => end.number(1, 0) === 2);
  const mw = setter < 0 ? 0 : ends[setter].number(3, 0) * (setter === 0 ? -1 : 1);
  const inService = head.inService(1) && ends.every((end) => end.number(1, 0) !== 0);
  addLink(raw, 'V', head, ends, { inService, fromMw: mw, toMw: mw });
  if (!inService) return;
  raw.remarks.simplify(
    'VSC DC lines, without reactive control (MODE, ACSET) or losses (RDC, ALOSS, BLOSS)',
    1,
    'the voltages near their converters will differ',
  );
}

function addLink(
  raw: RawCase,
  type: 'D' | 'V',
  head: RawRecord,
  ends: RawRecord[],
  flow: Attributes,
): void {
  const [from, to] = ends.map((end) => raw.terminal(type, raw.bus(end, 0), head.text(0)));
  const links = (raw.grid.attributes.dcLinks ??= []);
  links.push(dcLink(raw.grid, { from, to, ...flow }, links.length));
  raw.remarks.count('hvdcConverters', 2);
}
