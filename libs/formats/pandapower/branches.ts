// pandapower's lines and transformers, from their nameplates to per-unit branches.
import type { Attributes } from '../../grid/attributes.js';
import { addToBus, quadrature, starOf } from '../electrical.js';
import type { FrameRow } from './frames.js';
import type { Net } from './net.js';

interface Nameplate {
  from: string;
  to: string;
  fromKv: number;
  toKv: number;
  mva: number;
  /** Per unit of `mva`. */
  r: number;
  x: number;
  shiftDeg: number;
  /** The end that has the tap changer. `inverse` is for one that sits at a star point. */
  tapped?: { end: 'from' | 'to'; inverse: boolean };
  magnetised: boolean;
}

const DEGREE = Math.PI / 180;
const SIDES = ['hv', 'mv', 'lv'];

export function readLine(net: Net, row: FrameRow): void {
  const [from, to] = [net.bus(row, 'from_bus'), net.bus(row, 'to_bus')];
  const [kv, km, parallel] = [net.kv(from), row.number('length_km'), row.number('parallel', 1)];
  const ohms = kv ** 2 / net.baseMva;
  const inService = row.inService && !net.isOpen('l', row.index);
  net.grid.addLine(row.index, from, to, {
    name: row.text('name'),
    r: (row.number('r_ohm_per_km') * km) / parallel / ohms,
    x: (row.number('x_ohm_per_km') * km) / parallel / ohms,
    b: 2 * Math.PI * net.hertz * row.number('c_nf_per_km', 0) * 1e-9 * km * parallel * ohms,
    ratingMva: Math.sqrt(3) * kv * row.number('max_i_ka', 0) * row.number('df', 1) * parallel,
    lengthKm: km,
    inService,
  });
  if (parallel > 1) net.remarks.simplify('parallel circuits in one row, as one line');
  const shuntMw = (row.number('g_us_per_km', 0) * 1e-6 * km * parallel * kv ** 2) / 2;
  if (!inService || shuntMw === 0) return;
  for (const bus of [from, to]) addToBus(net.grid, bus, { shuntMw });
  net.remarks.simplify('line conductances, as bus shunts');
}

export function readImpedance(net: Net, row: FrameRow): void {
  const scale = net.baseMva / row.number('sn_mva');
  const [r, x] = [row.number('rft_pu'), row.number('xft_pu')];
  const ends = [net.bus(row, 'from_bus'), net.bus(row, 'to_bus')];
  const { inService } = row;
  const attributes = { name: row.text('name'), r: r * scale, x: x * scale, inService };
  net.grid.addLine(`impedance:${row.index}`, ends[0], ends[1], attributes);
  if (row.number('rtf_pu', r) !== r || row.number('xtf_pu', x) !== x) {
    net.remarks.simplify('asymmetric impedances, as in the from-to direction');
  }
  ['f', 't'].forEach((end, at) => {
    const [g, b] = ['g', 'b'].map(
      (part) => row.number(`${part}${end}_pu`, 0) * row.number('sn_mva'),
    );
    if (inService) addToBus(net.grid, ends[at], { shuntMw: g, shuntMvar: b });
  });
}

export function readTrafo(net: Net, row: FrameRow): void {
  const side = row.text('tap_side');
  const r = row.number('vkr_percent', 0) / 100;
  addWinding(net, row, `trafo:${row.index}`, row.inService && !net.isOpen('t', row.index), {
    from: net.bus(row, 'hv_bus'),
    to: net.bus(row, 'lv_bus'),
    fromKv: row.number('vn_hv_kv'),
    toKv: row.number('vn_lv_kv'),
    mva: row.number('sn_mva'),
    r,
    x: quadrature(row.number('vk_percent') / 100, r),
    shiftDeg: row.number('shift_degree', 0),
    tapped: side ? { end: side === 'hv' ? 'from' : 'to', inverse: false } : undefined,
    magnetised: true,
  });
}

export function readTrafo3w(net: Net, row: FrameRow): void {
  const buses = SIDES.map((side) => net.bus(row, `${side}_bus`));
  const mva = SIDES.map((side) => row.number(`sn_${side}_mva`));
  // Each pair's short-circuit voltage is on the rating of its smaller winding.
  const perMva = (name: string) =>
    SIDES.map(
      (side, at) =>
        row.number(`${name}_${side}_percent`) / 100 / Math.min(mva[at], mva[(at + 1) % 3]),
    );
  const resistances = perMva('vkr');
  const r = starOf(resistances);
  const x = starOf(perMva('vk').map((z, pair) => quadrature(z, resistances[pair])));
  const star = `trafo3w:${row.index}`;
  net.grid.addBus(star, { kv: net.kv(buses[0]), inService: row.inService });
  const inverse = row.flag('tap_at_star_point', false);
  SIDES.forEach((side, at) => {
    const high = at === 0;
    const inService = row.inService && !net.isOpen('t3', `${row.index} ${buses[at]}`);
    addWinding(net, row, `${star}:${side}`, inService, {
      from: high ? buses[0] : star,
      to: high ? star : buses[at],
      fromKv: row.number('vn_hv_kv'),
      toKv: row.number(`vn_${side}_kv`),
      mva: mva[at],
      r: r[at] * mva[at],
      x: x[at] * mva[at],
      shiftDeg: high ? 0 : row.number(`shift_${side}_degree`, 0),
      tapped:
        row.text('tap_side') === side
          ? { end: high === inverse ? 'to' : 'from', inverse }
          : undefined,
      magnetised: high,
    });
  });
}

/** What the tap changer does to the voltage of its winding. */
function tapEffect(row: FrameRow): { factor: number; shiftDeg: number } {
  const neutral = row.number('tap_neutral', 0);
  const steps = row.number('tap_pos', neutral) - neutral;
  const [rise, stepDeg] = [
    (steps * row.number('tap_step_percent', 0)) / 100,
    row.number('tap_step_degree', 0),
  ];
  if (row.text('tap_changer_type') === 'Ideal' || row.flag('tap_phase_shifter', false)) {
    return { factor: 1, shiftDeg: stepDeg ? steps * stepDeg : (2 * Math.asin(rise / 2)) / DEGREE };
  }
  const [real, imaginary] = [
    1 + rise * Math.cos(stepDeg * DEGREE),
    rise * Math.sin(stepDeg * DEGREE),
  ];
  return { factor: Math.hypot(real, imaginary), shiftDeg: Math.atan2(imaginary, real) / DEGREE };
}

function addWinding(
  net: Net,
  row: FrameRow,
  id: string,
  inService: boolean,
  plate: Nameplate,
): void {
  const { from, to, mva, tapped } = plate;
  const ratio = { from: plate.fromKv / net.kv(from), to: plate.toKv / net.kv(to) };
  let { shiftDeg } = plate;
  // From version 3, a tap changer without a type does nothing.
  if (tapped && (!row.has('tap_changer_type') || row.text('tap_changer_type'))) {
    const effect = tapEffect(row);
    const sign = tapped.inverse ? -1 : 1;
    ratio[tapped.end] *= effect.factor ** sign;
    shiftDeg += effect.shiftDeg * sign * (tapped.end === 'from' ? 1 : -1);
  }
  if (row.flag('tap_dependency_table', false) || row.optional('tap2_pos') !== undefined) {
    net.remarks.passOver('tap characteristics and second tap changers');
  }
  const parallel = row.number('parallel', 1);
  const scale = (ratio.to ** 2 * net.baseMva) / mva / parallel;
  const tap = ratio.from / ratio.to;
  let [r, x] = [plate.r * scale, plate.x * scale];

  const ironMw = plate.magnetised ? row.number('pfe_kw', 0) / 1000 : 0;
  const idleMva = plate.magnetised ? (Math.abs(row.number('i0_percent', 0)) / 100) * mva : 0;
  const [g, b] = [ironMw, -quadrature(idleMva, ironMw)].map(
    (power) => (power * parallel) / ratio.to ** 2 / net.baseMva,
  );
  // pandapower's T circuit is the π circuit with z·k in series and y/2k at each end, k = 1 + zy/4.
  const [kr, ki] = [1 + (r * g - x * b) / 4, (r * b + x * g) / 4];
  [r, x] = [r * kr - x * ki, r * ki + x * kr];
  const [endG, endB] = [g * kr + b * ki, b * kr - g * ki].map(
    (part) => part / 2 / (kr ** 2 + ki ** 2),
  );

  const ratingMva = mva * parallel * row.number('df', 1);
  const attributes: Attributes = {
    name: row.text('name'),
    r,
    x,
    b: 2 * endB,
    tap,
    shiftDeg,
    ratingMva,
    inService,
  };
  net.grid.addLine(id, from, to, attributes);
  if (!inService || ironMw === 0) return;
  addToBus(net.grid, from, { shuntMw: (endG * net.baseMva) / tap ** 2 });
  addToBus(net.grid, to, { shuntMw: endG * net.baseMva });
  net.remarks.simplify('iron losses, as bus shunts');
}
