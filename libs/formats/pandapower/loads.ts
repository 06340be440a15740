// pandapower's loads, motors, wards and shunts.
import { addToBus, quadrature } from '../electrical.js';
import type { FrameRow } from './frames.js';
import { addVoltageSource, phaseSum } from './generators.js';
import type { Net } from './net.js';

export const SHUNT_TABLE = 'shunt_characteristic_table';

function addLoad(net: Net, row: FrameRow, table: string, power: number[]): void {
  const [mw, mvar] = power.map((each) => each * row.number('scaling', 1));
  net.grid.addBusLoad(`${table}:${row.index}`, net.bus(row), {
    name: row.text('name'),
    aliasId: table === 'load' ? row.index : undefined,
    mw,
    mvar,
    inService: row.inService,
  });
  net.remarks.count('loads');
  net.remarks.count('loadMw', mw);
}

export function readLoad(net: Net, row: FrameRow): void {
  addLoad(net, row, 'load', [row.number('p_mw'), row.number('q_mvar', 0)]);
  const depends = ['z', 'i', 'z_p', 'i_p', 'z_q', 'i_q'].some((part) =>
    row.number(`const_${part}_percent`, 0),
  );
  if (!depends || !net.options.voltageDependentLoads) return;
  const effect = 'const_z and const_i are not used, so flows differ where voltage is not 1 p.u.';
  net.remarks.simplify('voltage-dependent loads, as constant power', 1, effect);
}

export function readAsymmetricLoad(net: Net, row: FrameRow): void {
  addLoad(net, row, 'asymmetric_load', phaseSum(net, row));
}

export function readMotor(net: Net, row: FrameRow): void {
  const mw =
    (row.number('pn_mech_mw') * row.number('loading_percent', 100)) /
    row.number('efficiency_percent', 100);
  addLoad(net, row, 'motor', [mw, quadrature(mw / row.number('cos_phi'), mw)]);
}

export function readWard(net: Net, row: FrameRow, table = 'ward'): void {
  addLoad(net, row, table, [row.number('ps_mw'), row.number('qs_mvar')]);
  addShunt(net, row, row.number('pz_mw'), row.number('qz_mvar'));
}

/** A ward, and behind an impedance a source of voltage that gives no active power. */
export function readExtendedWard(net: Net, row: FrameRow): void {
  readWard(net, row, 'xward');
  if (!row.inService) return;
  const [id, bus] = [`xward:${row.index}`, net.bus(row)];
  const [r, x] = ['r_ohm', 'x_ohm'].map((column) => row.number(column) / net.ohms(bus));
  net.addBeside(id, bus);
  net.grid.addLine(id, bus, id, { name: row.text('name'), r, x });
  addVoltageSource(net, row, id, id, { vm: row.number('vm_pu'), injectionType: 'compensator' });
}

export function readShunt(net: Net, row: FrameRow): void {
  const kv = net.kv(net.bus(row));
  const tabulated = row.inService && row.flag('step_dependency_table', false);
  const power = tabulated ? net.step(SHUNT_TABLE, row, 'step') : row;
  const scale = (tabulated ? 1 : row.number('step', 1)) * (kv / row.number('vn_kv', kv)) ** 2;
  addShunt(net, row, power.number('p_mw', 0) * scale, power.number('q_mvar') * scale);
}

/** The powers are those drawn at 1 p.u. */
function addShunt(net: Net, row: FrameRow, mw: number, mvar: number): void {
  if (row.inService) addToBus(net.grid, net.bus(row), { shuntMw: mw, shuntMvar: -mvar });
  else net.remarks.passOver('shunts that are out of service', 1, 'they cannot be switched in');
}
