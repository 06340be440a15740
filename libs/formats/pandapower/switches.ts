// pandapower's switches: as lines and the states of line ends, or with `substations` as switches.
import { NONE } from '../../graph/arrays/lists.js';
import type { Attributes } from '../../grid/attributes.js';
import { InputError, quote } from '../../grid/errors.js';
import type { FrameRow } from './frames.js';
import type { Net } from './net.js';

const SWITCH_TYPES = new Map([
  ['DS', 'disconnector'],
  ['LS', 'load-break'],
  ['LBS', 'load-break'],
]);

const idOf = (row: FrameRow) => `switch:${row.index}`;
const isClosed = (row: FrameRow) => row.flag('closed', true);
const typeOf = (row: FrameRow) => SWITCH_TYPES.get(row.text('type') ?? '') ?? 'breaker';

export function readSwitch(net: Net, row: FrameRow): void {
  const { remarks, endSwitches } = net;
  const [type = '', bus] = [row.text('et'), net.bus(row)];
  remarks.count('switches');
  remarks.count('breakers', Number(typeOf(row) === 'breaker'));
  remarks.count('openSwitches', Number(!isClosed(row)));
  if (type === 'b') joinBuses(net, row, bus, net.bus(row, 'element'));
  else if (['l', 't', 't3'].includes(type)) {
    const key = `${type} ${row.text('element')} ${bus}`;
    if (!endSwitches.get(key)?.push(row)) endSwitches.set(key, [row]);
  } else throw new InputError('et must be b, l, t or t3');
  if (row.optional('in_ka')) {
    remarks.passOver('in_ka of switches', 1, 'an overloaded switch is not reported');
  }
  if (net.substations) return;
  remarks.simplify(
    'switches, as lines and the states of line ends, unless you give --substations',
    1,
    'flows are the same, but faults are not traced to their breakers',
  );
}

function joinBuses(net: Net, row: FrameRow, from: string, to: string): void {
  const { grid } = net;
  const id = idOf(row);
  const ratio = net.options.switchRxRatio;
  const x = Math.max(0, row.number('z_ohm', 0)) / net.ohms(from) / Math.hypot(1, ratio);
  const line = { name: row.text('name'), r: ratio * x, x };
  if (!net.substations) {
    grid.addLine(id, from, to, { ...line, switchId: id, inService: isClosed(row) });
  } else if (x === 0) addSwitch(net, row, from, to);
  else grid.addLine(id, behindSwitch(net, from, row), to, line);
}

function addSwitch(net: Net, row: FrameRow, from: string, to: string): void {
  const attributes = { name: row.text('name'), switchType: typeOf(row), inService: isClosed(row) };
  net.grid.addSwitch(idOf(row), from, to, attributes);
}

/** Adds a switch from a bus to a new node, which has the switch's id. */
function behindSwitch(net: Net, bus: string, row: FrameRow): string {
  net.addBeside(idOf(row), bus, 'node');
  addSwitch(net, row, bus, idOf(row));
  return idOf(row);
}

export interface Branch {
  id: string;
  from: string;
  to: string;
  /** The `et` of its switches. */
  switchedAs: 'l' | 't' | 't3';
}

/** Adds the line of a row, with the switches at its ends. */
export function addBranch(net: Net, row: FrameRow, branch: Branch, attributes: Attributes): void {
  const { id, from, to, switchedAs } = branch;
  const [atFrom, atTo] = [from, to].map((bus) => {
    const key = `${switchedAs} ${row.index} ${bus}`;
    const switches = net.endSwitches.get(key) ?? [];
    net.endSwitches.delete(key);
    return switches;
  });
  const line = { name: row.text('name'), ...attributes, inService: row.inService };
  const [fromOpen, toOpen] = [atFrom, atTo].map((switches) => !switches.every(isClosed));
  const halfOpen = row.inService && fromOpen !== toOpen;
  const { openBranchesCharge } = net.options;
  if (net.substations) {
    const end = (bus: string, switches: FrameRow[]) =>
      switches.reduce((node, next) => behindSwitch(net, node, next), bus);
    net.grid.addLine(id, end(from, atFrom), end(to, atTo), line);
    if (!halfOpen || openBranchesCharge) return;
    const effect = 'a branch open at one end still charges, so voltages near it will differ';
    return net.remarks.passOver('the saved option "neglect_open_switch_branches"', 1, effect);
  }
  // Two switches in series are not one end's state.
  const [fromSwitchId, toSwitchId] = [atFrom, atTo].map((switches) =>
    switches.length === 1 && row.inService ? idOf(switches[0]) : undefined,
  );
  net.grid.addLine(id, from, to, {
    ...line,
    fromSwitchId,
    toSwitchId,
    inService: row.inService && !fromOpen && !toOpen,
    openEnd: halfOpen && openBranchesCharge ? (fromOpen ? 'from' : 'to') : undefined,
  });
}

/** Once the branches are read, a switch that none took is at a place that does not exist. */
export function checkSwitchPlaced(net: Net, row: FrameRow): void {
  const [type, element, bus] = ['et', 'element', 'bus'].map((column) => row.text(column));
  if (!net.endSwitches.has(`${type} ${element} ${bus}`)) return;
  if (!isClosed(row) && type === 'l' && net.grid.lines.find(element ?? '') !== NONE) {
    throw new InputError(`it is open, but line ${element} does not end at bus ${quote(bus)}`);
  }
  const effect = 'they switch nothing';
  net.remarks.passOver('switches whose element does not end at their bus', 1, effect);
}
