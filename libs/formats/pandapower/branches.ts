// pandapower's lines, impedances and series compensators.
import type { FrameRow } from './frames.js';
import type { Net } from './net.js';
import { addBranch } from './switches.js';

/** Of resistance, per kelvin above 20 °C, where a line gives none. */
const TEMPERATURE_COEFFICIENT = 0.00403;

export function readLine(net: Net, row: FrameRow): void {
  const [from, to] = [net.bus(row, 'from_bus'), net.bus(row, 'to_bus')];
  const [ohms, km, parallel] = [net.ohms(from), row.number('length_km'), row.number('parallel', 1)];
  const ratingKa = row.number('max_i_ka', 0) * row.number('df', 1) * parallel;
  const endG = (row.number('g_us_per_km', 0) * 1e-6 * km * parallel * ohms) / 2 || undefined;
  const heating = net.options.lineTemperature
    ? row.number('alpha', row.has('alpha') ? 0 : TEMPERATURE_COEFFICIENT) *
      (row.number('temperature_degree_celsius') - 20)
    : 0;
  addBranch(
    net,
    row,
    { id: row.index, from, to, switchedAs: 'l' },
    {
      r: (row.number('r_ohm_per_km') * (1 + heating) * km) / parallel / ohms,
      x: (row.number('x_ohm_per_km') * km) / parallel / ohms,
      b: 2 * Math.PI * net.hertz * row.number('c_nf_per_km', 0) * 1e-9 * km * parallel * ohms,
      fromG: endG,
      toG: endG,
      ratingMva: Math.sqrt(3) * net.kv(from) * ratingKa,
      fromRatingA: 1000 * ratingKa || undefined,
      toRatingA: 1000 * ratingKa || undefined,
      lengthKm: km,
    },
  );
  net.remarks.count('lines');
  remarkOnBranch(net, row);
  const { buses } = net.grid;
  if (row.inService && buses.inService(buses.find(from)) !== buses.inService(buses.find(to))) {
    const effect = 'pandapower charges them from the other end, so voltages near them will differ';
    net.remarks.simplify('lines to a bus that is out of service, as dead', 1, effect);
  }
}

/** For what lines and transformers share. */
export function remarkOnBranch({ remarks }: Net, row: FrameRow): void {
  if (row.number('parallel', 1) > 1) {
    remarks.simplify('parallel circuits in one row, as one line', 1, 'an outage takes them all');
  }
  if (row.number('max_loading_percent', 100) !== 100) {
    remarks.passOver('max_loading_percent values', 1, 'an overload starts at 100% of the rating');
  }
}

export function readImpedance(net: Net, row: FrameRow): void {
  const scale = net.baseMva / row.number('sn_mva');
  const [r, x] = [row.number('rft_pu'), row.number('xft_pu')];
  const shunt = (column: string) => row.number(column, 0) / scale || undefined;
  net.grid.addLine(`impedance:${row.index}`, net.bus(row, 'from_bus'), net.bus(row, 'to_bus'), {
    name: row.text('name'),
    r: r * scale,
    x: x * scale,
    fromG: shunt('gf_pu'),
    fromB: shunt('bf_pu'),
    toG: shunt('gt_pu'),
    toB: shunt('bt_pu'),
    inService: row.inService,
  });
  net.remarks.count('lines');
  if (row.number('rtf_pu', r) === r && row.number('xtf_pu', x) === x) return;
  const effect = 'rtf_pu and xtf_pu are not used, so flows near them will differ';
  net.remarks.simplify('asymmetric impedances, as in the from-to direction', 1, effect);
}

/** In siemens, of a thyristor-controlled reactor beside a capacitor. Positive if inductive. */
export function thyristorSusceptance(row: FrameRow): number {
  const angle = (row.number('thyristor_firing_angle_degree') * Math.PI) / 180;
  const conducting = (2 * (Math.PI - angle) + Math.sin(2 * angle)) / Math.PI;
  return conducting / row.number('x_l_ohm') + 1 / row.number('x_cvar_ohm');
}

export function readSeriesCompensator(net: Net, row: FrameRow): void {
  const from = net.bus(row, 'from_bus');
  net.grid.addLine(`tcsc:${row.index}`, from, net.bus(row, 'to_bus'), {
    name: row.text('name'),
    x: 1 / thyristorSusceptance(row) / net.ohms(from),
    inService: row.inService,
  });
  net.remarks.count('lines');
  if (!row.flag('controllable', true)) return;
  const effect = 'they do not hold set_p_to_mw, so flows will differ';
  net.remarks.simplify('controllable tcsc, at the saved firing angle', 1, effect);
}
