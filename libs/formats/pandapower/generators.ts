// pandapower's external grids, generators, storage, DC lines and shunt compensators.
import type { Attributes } from '../../grid/attributes.js';
import { limits } from '../../grid/limits.js';
import { dcLink } from '../../grid/serialized-graph.js';
import { addToBus } from '../electrical.js';
import { thyristorSusceptance } from './branches.js';
import type { FrameRow } from './frames.js';
import type { Net } from './net.js';

const clamp = (value: number, low = -Infinity, high = Infinity) =>
  Math.max(low, Math.min(high, value));

function limitsOf(row: FrameRow): Record<string, number | undefined> {
  const [minMw, maxMw] = ['min_p_mw', 'max_p_mw'].map((column) => {
    const mw = row.optional(column);
    return mw && clamp(mw, -limits.megawatts, limits.megawatts);
  });
  return { minMw, maxMw, maxMvar: row.optional('max_q_mvar'), minMvar: row.optional('min_q_mvar') };
}

function addGenerator(net: Net, row: FrameRow, id: string, bus: string, own: Attributes): void {
  const { grid, remarks } = net;
  grid.addGenerator(id, bus, { name: row.text('name'), inService: row.inService, ...own });
  if (own.injectionType === undefined) remarks.count('generators');
  if (row.flag('reactive_capability_curve', false)) {
    const effect = 'reactive limits are min_q_mvar and max_q_mvar at any output';
    remarks.passOver('reactive capability curves', 1, effect);
  }
  const slot = grid.buses.find(bus);
  const settled = grid.buses.notes.get(slot)?.busType === 'reference';
  if (!row.inService || settled || own.vm === undefined) return;
  grid.buses.assign(slot, { busType: own.externalGrid ? 'reference' : 'pv' });
}

function outputMw(net: Net, row: FrameRow): number {
  const { minMw, maxMw } = net.options.activeLimits ? limitsOf(row) : {};
  return clamp(row.number('p_mw'), minMw, maxMw) * row.number('scaling', 1);
}

function swingMachine(row: FrameRow, vaDeg: number): Attributes {
  return { externalGrid: true, vaDeg, maxMw: limitsOf(row).maxMw ?? limits.megawatts };
}

export function readExternalGrid(net: Net, row: FrameRow): void {
  addGenerator(net, row, `ext_grid:${row.index}`, net.bus(row), {
    mw: 0,
    vm: row.number('vm_pu', 1),
    ...limitsOf(row),
    ...swingMachine(row, net.options.voltageAngles ? row.number('va_degree', 0) : 0),
  });
}

export function readGenerator(net: Net, row: FrameRow): void {
  const slack = row.flag('slack', false);
  addGenerator(net, row, `gen:${row.index}`, net.bus(row), {
    mw: outputMw(net, row),
    vm: row.number('vm_pu', 1),
    ...limitsOf(row),
    ...(slack ? swingMachine(row, 0) : { voltageControl: 'voltage' }),
  });
  if (slack) return;
  const effect = 'pandapower counts an island without a slack as lost, so it loses more load';
  net.remarks.simplify('gen without slack, as able to hold an island', 1, effect);
}

function addFollower(net: Net, row: FrameRow, table: string, own: Attributes): void {
  const attributes = { ...own, gridForming: false, voltageControl: 'fixed-q' };
  addGenerator(net, row, `${table}:${row.index}`, net.bus(row), attributes);
}

export function readStaticGenerator(net: Net, row: FrameRow): void {
  const { minMvar, maxMvar } = net.options.reactiveLimits ? limitsOf(row) : {};
  const mvar = clamp(row.number('q_mvar', 0), minMvar, maxMvar) * row.number('scaling', 1);
  addFollower(net, row, 'sgen', { mw: outputMw(net, row), mvar, ...limitsOf(row) });
}

/** The MW and Mvar of an asymmetric element's three phases together. */
export function phaseSum(net: Net, row: FrameRow): number[] {
  const effect = 'flows are those of runpp, and unbalance is not seen';
  net.remarks.simplify('asymmetric loads and sgen, as their balanced sum', 1, effect);
  return ['p_?_mw', 'q_?_mvar'].map((column) =>
    ['a', 'b', 'c'].reduce((sum, phase) => sum + row.number(column.replace('?', phase), 0), 0),
  );
}

export function readAsymmetricGenerator(net: Net, row: FrameRow): void {
  const [mw, mvar] = phaseSum(net, row).map((power) => power * row.number('scaling', 1));
  addFollower(net, row, 'asymmetric_sgen', { mw, mvar });
}

/** pandapower counts a store's power as drawn, so each limit is the opposite one negated. */
export function readStorage(net: Net, row: FrameRow): void {
  const negated = (value?: number) => value && -value;
  const { minMw, maxMw, minMvar, maxMvar } = limitsOf(row);
  const scaling = row.number('scaling', 1);
  addFollower(net, row, 'storage', {
    mw: negated(row.number('p_mw') * scaling),
    mvar: negated(row.number('q_mvar', 0) * scaling),
    minMw: negated(maxMw),
    maxMw: negated(minMw),
    minMvar: negated(maxMvar),
    maxMvar: negated(minMvar),
  });
}

/** Holds a bus's voltage with reactive power alone. */
export function addVoltageSource(
  net: Net,
  row: FrameRow,
  id: string,
  bus: string,
  own: Attributes,
): void {
  addGenerator(net, row, id, bus, { mw: 0, gridForming: false, voltageControl: 'voltage', ...own });
}

export function readDcLine(net: Net, row: FrameRow): void {
  const sent = row.number('p_mw');
  const arrives =
    Math.abs(sent) * (1 - row.number('loss_percent', 0) / 100) - row.number('loss_mw', 0);
  const [fromMw, toMw] = sent > 0 ? [sent, arrives] : [-arrives, sent];
  const ends = { from: net.bus(row, 'from_bus'), to: net.bus(row, 'to_bus') };
  const link = { id: row.index, ...ends, inService: row.inService, fromMw, toMw };
  (net.grid.attributes.dcLinks ??= []).push(dcLink(net.grid, link, 0));
  for (const [end, bus] of Object.entries(ends)) {
    net.remarks.count('hvdcConverters');
    addVoltageSource(net, row, `dcline:${row.index}:${end}`, bus, {
      vm: row.number(`vm_${end}_pu`, 1),
      minMvar: row.optional(`min_q_${end}_mvar`),
      maxMvar: row.optional(`max_q_${end}_mvar`),
      injectionType: 'converter',
    });
  }
}

/** An `svc` or an `ssc`. */
export function readCompensator(net: Net, row: FrameRow, table: string): void {
  const [bus, vm] = [net.bus(row), row.optional('set_vm_pu')];
  const controllable = row.flag('controllable', true);
  if (controllable && vm !== undefined) {
    addVoltageSource(net, row, `${table}:${row.index}`, bus, { vm, injectionType: 'compensator' });
    const effect = 'they hold set_vm_pu whatever that takes, so flows near them may differ';
    net.remarks.simplify(`${table}, without losses or limits`, 1, effect);
  } else if (!controllable && table === 'svc' && row.inService) {
    addToBus(net.grid, bus, { shuntMvar: -thyristorSusceptance(row) * net.kv(bus) ** 2 });
  } else net.remarks.passOver(table, 1, 'while in service, the voltages near them will differ');
}
