import type { Attributes } from '../../grid/attributes.js';
import { limits } from '../../grid/limits.js';
import type { RawCase } from './case.js';
import type { RawRecord } from './records.js';

/** WMOD: 0 for a synchronous machine, and 1 for any other within QT and QB. */
const [LIMITED_BY_POWER_FACTOR, FIXED_POWER_FACTOR, INFEED] = [2, 3, 4];

export function readGenerator(raw: RawCase, record: RawRecord): void {
  const { grid, remarks } = raw;
  const [bus, unit] = [raw.bus(record, 0), record.text(1, '1')];
  const node = raw.terminal('M', bus, unit);
  const { busType } = raw.buses.get(bus)!;
  // Version 35 puts the regulated node after the regulated bus.
  const shift = raw.version >= 35 ? 1 : 0;
  const bounded = (mw: number) => Math.max(-limits.megawatts, Math.min(limits.megawatts, mw));
  const inService = record.inService(14 + shift);
  const control = busType === 'reference' ? {} : reactiveControl(raw, record);
  const regulates = busType === 'pv' && control.voltageControl === undefined;
  grid.addGenerator(String(grid.generators.count + 1), node, {
    unit,
    aliasId: `${bus}-${unit}`,
    mw: record.number(2, 0),
    mvar: record.number(3, 0),
    maxMvar: record.number(4, 9999),
    minMvar: record.number(5, -9999),
    vm: record.number(6, 1),
    baseMva: record.number(8 + shift, raw.baseMva),
    inService,
    maxMw: bounded(record.number(16 + shift, 9999)),
    minMw: bounded(record.number(17 + shift, -9999)),
    ...control,
    regulatedBus: regulates ? regulatedBus(raw, record, bus) : undefined,
  });
  if (node !== bus) grid.buses.assign(grid.buses.find(node), { busType });
  remarks.count('generators');
  if (inService && busType === 'pq') {
    const what = 'running machines at buses of type 1, as fixed injections';
    remarks.simplify(what, 1, 'they supply power, though such a bus should have no generator');
  }
}

function reactiveControl({ version }: RawCase, record: RawRecord): Attributes {
  const place = version >= 35 ? 28 : 26;
  const mode = version >= 31 ? record.code(place, 0, 0, INFEED) : 0;
  const attributes: Attributes = { gridForming: mode === 0 ? undefined : false };
  let [maxMvar, minMvar] = [record.number(4, 9999), record.number(5, -9999)];
  if (mode === INFEED) return { ...attributes, voltageControl: 'fixed-q' };
  if (mode === LIMITED_BY_POWER_FACTOR || mode === FIXED_POWER_FACTOR) {
    const powerFactor = record.number(place + 1, 1);
    if (powerFactor === 0 || Math.abs(powerFactor) > 1) {
      throw record.fault(place + 1, `is the power factor WPF, and cannot be ${powerFactor}`);
    }
    const mvar = (record.number(2, 0) * Math.sqrt(1 - powerFactor ** 2)) / powerFactor;
    if (mode === FIXED_POWER_FACTOR) {
      return { ...attributes, voltageControl: 'power-factor', powerFactor, mvar };
    }
    [maxMvar, minMvar] = [Math.abs(mvar), 0 - Math.abs(mvar)];
    Object.assign(attributes, { maxMvar, minMvar });
  }
  return maxMvar === minMvar
    ? { ...attributes, voltageControl: 'fixed-q', mvar: maxMvar }
    : attributes;
}

/** As in PSS/E, a machine holds its own bus unless IREG names another of type 1 or 2. */
function regulatedBus(raw: RawCase, record: RawRecord, own: string): string | undefined {
  const { version, remarks } = raw;
  const bus = String(Math.abs(record.number(7, 0)));
  if (bus === '0' || bus === own) return undefined;
  const type = raw.buses.get(bus)?.busType;
  if (type !== 'pq' && type !== 'pv') {
    const what = 'regulated buses (IREG) that are unknown, isolated or a swing bus';
    remarks.passOver(what, 1, 'the machine holds its own bus at that set point');
    return undefined;
  }
  if (record.number(version >= 35 ? 16 : 15, 100) !== 100) {
    const effect = 'plants that hold one bus may share its reactive power differently';
    remarks.passOver('shares of remote voltage control (RMPCT)', 1, effect);
  }
  const node = version >= 34 ? record.number(version >= 35 ? 8 : 28, 0) : 0;
  return raw.substations?.nodeOf(bus, String(node)) ?? bus;
}
