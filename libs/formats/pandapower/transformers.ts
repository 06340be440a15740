// pandapower's transformers, from their nameplates to per-unit branches.
import type { Attributes } from '../../grid/attributes.js';
import { addToBus, quadrature, starOf } from '../electrical.js';
import { transformerAttributes } from '../transformer-circuit.js';
import { remarkOnBranch } from './branches.js';
import type { FrameRow } from './frames.js';
import type { Net } from './net.js';
import { addBranch, type Branch } from './switches.js';
import { impedanceRow, tapEffects } from './taps.js';

type End = 'from' | 'to';

interface Nameplate extends Branch {
  kv: Record<End, number>;
  mva: number;
  /** Per unit of `mva`. */
  r: number;
  x: number;
  shiftDeg: number;
  taps: { end: End; factor: number; shiftDeg: number }[];
  magnetised: boolean;
  /** The ends at which pandapower measures the loading. */
  rated: End[];
}

const SIDES = ['hv', 'mv', 'lv'];

export function readTrafo(net: Net, row: FrameRow): void {
  const impedance = impedanceRow(net, row);
  const r = impedance.number('vkr_percent', 0) / 100;
  addWinding(net, row, {
    id: `trafo:${row.index}`,
    from: net.bus(row, 'hv_bus'),
    to: net.bus(row, 'lv_bus'),
    switchedAs: 't',
    kv: { from: row.number('vn_hv_kv'), to: row.number('vn_lv_kv') },
    mva: row.number('sn_mva'),
    r,
    x: quadrature(impedance.number('vk_percent') / 100, r),
    shiftDeg: row.number('shift_degree', 0),
    taps: tapEffects(net, row)
      .filter(({ side }) => side === 'hv' || side === 'lv')
      .map((tap) => ({ ...tap, end: tap.side === 'hv' ? 'from' : 'to' })),
    magnetised: true,
    rated: ['from', 'to'],
  });
  net.remarks.count('transformers2');
  remarkOnBranch(net, row);
}

export function readTrafo3w(net: Net, row: FrameRow): void {
  const buses = SIDES.map((side) => net.bus(row, `${side}_bus`));
  const mva = SIDES.map((side) => row.number(`sn_${side}_mva`));
  const impedance = impedanceRow(net, row);
  // Each pair's short-circuit voltage is on the rating of its smaller winding.
  const perMva = (name: string) =>
    SIDES.map(
      (side, at) =>
        impedance.number(`${name}_${side}_percent`) / 100 / Math.min(mva[at], mva[(at + 1) % 3]),
    );
  const resistances = perMva('vkr');
  const r = starOf(resistances);
  const x = starOf(perMva('vk').map((z, pair) => quadrature(z, resistances[pair])));
  const star = `trafo3w:${row.index}`;
  const [starKv, highKv] = [net.kv(buses[0]), row.number('vn_hv_kv')];
  const nodeType = net.substations ? 'node' : undefined;
  net.grid.addBus(star, { kv: starKv, nodeType, inService: row.inService });
  const lossSide = row.text('loss_side') ?? net.options.lossSide;
  if (lossSide === 'star') {
    const [shuntMw, shuntMvar] = idlePower(row, mva[0]).map(
      (each) => each * (starKv / highKv) ** 2,
    );
    addToBus(net.grid, star, { shuntMw, shuntMvar });
  }
  const taps = tapEffects(net, row);
  const atStar = row.flag('tap_at_star_point', false);
  SIDES.forEach((side, at) => {
    const high = at === 0;
    const [outer, inner]: End[] = high ? ['from', 'to'] : ['to', 'from'];
    addWinding(net, row, {
      id: `${star}:${side}`,
      from: high ? buses[0] : star,
      to: high ? star : buses[at],
      switchedAs: 't3',
      kv: { from: highKv, to: row.number(`vn_${side}_kv`) },
      mva: mva[at],
      r: r[at] * mva[at],
      x: x[at] * mva[at],
      shiftDeg: high ? 0 : row.number(`shift_${side}_degree`, 0),
      taps: taps
        .filter((tap) => tap.side === side)
        .map(({ factor, shiftDeg }) =>
          atStar
            ? { end: inner, factor: 1 / factor, shiftDeg: -shiftDeg }
            : { end: outer, factor, shiftDeg },
        ),
      magnetised: side === lossSide,
      rated: [outer],
    });
  });
  net.remarks.count('transformers3');
  remarkOnBranch(net, row);
}

/** The MW drawn and the Mvar injected at the rated voltage and no load. */
function idlePower(row: FrameRow, mva: number): number[] {
  const ironMw = row.number('pfe_kw', 0) / 1000;
  return [ironMw, -quadrature((Math.abs(row.number('i0_percent', 0)) / 100) * mva, ironMw)];
}

function addWinding(net: Net, row: FrameRow, plate: Nameplate): void {
  const { options } = net;
  const { kv, mva } = plate;
  const ratio = { from: kv.from / net.kv(plate.from), to: kv.to / net.kv(plate.to) };
  let shiftDeg = options.voltageAngles ? plate.shiftDeg : 0;
  for (const tap of plate.taps) {
    ratio[tap.end] *= tap.factor;
    shiftDeg += tap.end === 'from' ? tap.shiftDeg : -tap.shiftDeg;
  }
  const parallel = row.number('parallel', 1);
  const scale = (ratio.to ** 2 * net.baseMva) / parallel;
  const [g, b] = plate.magnetised ? idlePower(row, mva) : [0, 0];
  const share = (part: string) => row.number(`leakage_${part}_ratio_hv`, 0.5);
  const circuit = transformerAttributes({
    impedance: [(plate.r * scale) / mva, (plate.x * scale) / mva],
    magnetising: [g / scale, b / scale],
    tap: ratio.from / ratio.to,
    fromShares:
      options.transformerModel === 't' ? [share('resistance'), share('reactance')] : undefined,
  });
  const ratingMva = mva * parallel * row.number('df', 1);
  const ratings: Attributes = { ratingMva };
  for (const end of plate.rated) {
    if (options.transformerLoading === 'power') ratings[`${end}RatingMva`] = ratingMva;
    else ratings[`${end}RatingA`] = (1000 * ratingMva) / Math.sqrt(3) / kv[end];
  }
  addBranch(net, row, plate, { ...circuit, shiftDeg, ...ratings });
}
