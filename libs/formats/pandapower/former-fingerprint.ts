// Data of format 1 knows a network by a fingerprint of the values that were then read from it.
// This repeats that arithmetic to the last bit, faults and all, so it must never be corrected.
import type { Attributes } from '../../grid/attributes.js';
import { InputError } from '../../grid/errors.js';
import { fingerprint } from '../../grid/fingerprint.js';
import { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { addToBus, quadrature, starOf } from '../electrical.js';
import type { FrameRow } from './frames.js';

interface Winding {
  id: string;
  ends: string[];
  kv: number[];
  mva: number;
  r: number;
  x: number;
  shiftDeg: number;
  tap?: { end: number; sign: number };
  magnetised: boolean;
  open: boolean;
}

const DEGREE = Math.PI / 180;
const SIDES = ['hv', 'mv', 'lv'];

/** Undefined for a network that could not be read then. */
export function formerFingerprint(
  rows: (table: string) => FrameRow[],
  baseMva: number,
  hertz: number,
): string | undefined {
  const former = new FormerGrid(baseMva, hertz);
  try {
    for (const row of rows('bus')) {
      former.grid.addBus(row.index, { kv: row.number('vn_kv'), inService: row.inService });
    }
    for (const table of ['switch', 'line', 'trafo', 'trafo3w', 'impedance'] as const) {
      for (const row of rows(table)) former[table](row);
    }
    for (const table of ['load', 'storage', 'motor', 'ward', 'xward', 'shunt']) {
      for (const row of rows(table)) if (row.inService) former.busPowers(row, table);
    }
    for (const table of ['ext_grid', 'gen', 'sgen']) {
      for (const row of rows(table)) former.generator(row, table);
    }
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
  return fingerprint(former.grid);
}

const busOf = (row: FrameRow, column = 'bus') => row.text(column) ?? '';

class FormerGrid {
  readonly grid = new Grid();
  private readonly open = new Set<string>();

  constructor(
    private readonly baseMva: number,
    private readonly hertz: number,
  ) {}

  switch(row: FrameRow): void {
    const [type, bus, element] = ['et', 'bus', 'element'].map((column) => busOf(row, column));
    const inService = row.flag('closed', true);
    if (type === 'b') {
      const x = (row.number('z_ohm', 0) * this.baseMva) / this.kv(bus) ** 2 / Math.sqrt(5);
      this.grid.addLine(`switch:${row.index}`, bus, element, { r: 2 * x, x, inService });
    } else if (!inService) this.open.add(`${type} ${element}${type === 't3' ? ` ${bus}` : ''}`);
  }

  line(row: FrameRow): void {
    const [from, to] = [busOf(row, 'from_bus'), busOf(row, 'to_bus')];
    const [kv, km, parallel] = [this.kv(from), row.number('length_km'), row.number('parallel', 1)];
    const ohms = kv ** 2 / this.baseMva;
    const inService = row.inService && !this.open.has(`l ${row.index}`);
    const [r, x] = ['r', 'x'].map((z) => (row.number(`${z}_ohm_per_km`) * km) / parallel / ohms);
    const b = 2 * Math.PI * this.hertz * row.number('c_nf_per_km', 0) * 1e-9 * km * parallel * ohms;
    const ratingMva =
      Math.sqrt(3) * kv * row.number('max_i_ka', 0) * row.number('df', 1) * parallel;
    this.grid.addLine(row.index, from, to, { r, x, b, ratingMva, inService });
    const shuntMw = (row.number('g_us_per_km', 0) * 1e-6 * km * parallel * kv ** 2) / 2;
    if (inService) for (const bus of [from, to]) addToBus(this.grid, bus, { shuntMw });
  }

  impedance(row: FrameRow): void {
    const [mva, { inService }] = [row.number('sn_mva'), row];
    const [r, x] = ['rft_pu', 'xft_pu'].map((column) => row.number(column) * (this.baseMva / mva));
    const [from, to] = [busOf(row, 'from_bus'), busOf(row, 'to_bus')];
    this.grid.addLine(`impedance:${row.index}`, from, to, { r, x, inService });
    for (const [end, bus] of Object.entries(inService ? { f: from, t: to } : {})) {
      const [shuntMw, shuntMvar] = ['g', 'b'].map((y) => row.number(`${y}${end}_pu`, 0) * mva);
      addToBus(this.grid, bus, { shuntMw, shuntMvar });
    }
  }

  trafo(row: FrameRow): void {
    const [side, r] = [row.text('tap_side'), row.number('vkr_percent', 0) / 100];
    this.winding(row, {
      id: `trafo:${row.index}`,
      ends: [busOf(row, 'hv_bus'), busOf(row, 'lv_bus')],
      kv: [row.number('vn_hv_kv'), row.number('vn_lv_kv')],
      mva: row.number('sn_mva'),
      r,
      x: quadrature(row.number('vk_percent') / 100, r),
      shiftDeg: row.number('shift_degree', 0),
      tap: side ? { end: side === 'hv' ? 0 : 1, sign: 1 } : undefined,
      magnetised: true,
      open: this.open.has(`t ${row.index}`),
    });
  }

  trafo3w(row: FrameRow): void {
    const mva = SIDES.map((side) => row.number(`sn_${side}_mva`));
    const [resistances, impedances] = ['vkr', 'vk'].map((name) =>
      SIDES.map(
        (side, at) =>
          row.number(`${name}_${side}_percent`) / 100 / Math.min(mva[at], mva[(at + 1) % 3]),
      ),
    );
    const x = starOf(impedances.map((z, pair) => quadrature(z, resistances[pair])));
    const [star, atStar] = [`trafo3w:${row.index}`, row.flag('tap_at_star_point', false)];
    this.grid.addBus(star, { kv: this.kv(busOf(row, 'hv_bus')), inService: row.inService });
    SIDES.forEach((side, at) => {
      const [bus, high] = [busOf(row, `${side}_bus`), at === 0];
      const tap = { end: Number(high === atStar), sign: atStar ? -1 : 1 };
      this.winding(row, {
        id: `${star}:${side}`,
        ends: high ? [bus, star] : [star, bus],
        kv: [row.number('vn_hv_kv'), row.number(`vn_${side}_kv`)],
        mva: mva[at],
        r: starOf(resistances)[at] * mva[at],
        x: x[at] * mva[at],
        shiftDeg: high ? 0 : row.number(`shift_${side}_degree`, 0),
        tap: row.text('tap_side') === side ? tap : undefined,
        magnetised: high,
        open: this.open.has(`t3 ${row.index} ${bus}`),
      });
    });
  }

  busPowers(row: FrameRow, table: string): void {
    const [bus, scaling] = [busOf(row), row.number('scaling', 1)];
    const addLoad = (mw: number, mvar: number) =>
      addToBus(this.grid, bus, { loadMw: mw * scaling, loadMvar: mvar * scaling });
    const addShunt = (mw: number, mvar: number, scale = 1) =>
      addToBus(this.grid, bus, { shuntMw: mw * scale, shuntMvar: -mvar * scale });
    if (table === 'shunt') {
      const scale = row.number('step', 1) * (this.kv(bus) / row.number('vn_kv', this.kv(bus))) ** 2;
      addShunt(row.number('p_mw', 0), row.number('q_mvar'), scale);
    } else if (table.endsWith('ward')) {
      addLoad(row.number('ps_mw'), row.number('qs_mvar'));
      addShunt(row.number('pz_mw'), row.number('qz_mvar'));
    } else if (table === 'motor') {
      const shaft = row.number('pn_mech_mw') * row.number('loading_percent', 100);
      const mw = shaft / row.number('efficiency_percent', 100);
      addLoad(mw, quadrature(mw / row.number('cos_phi'), mw));
    } else addLoad(row.number('p_mw'), row.number('q_mvar', 0));
  }

  generator(row: FrameRow, table: string): void {
    const { buses, generators } = this.grid;
    const swings = table === 'ext_grid' || (table === 'gen' && row.flag('slack', false));
    const maxMw = row.optional('max_p_mw') ?? (swings ? limits.megawatts : undefined);
    const attributes: Attributes = {
      mw: table === 'ext_grid' ? 0 : row.number('p_mw') * row.number('scaling', 1),
      maxMw: maxMw && Math.max(-limits.megawatts, Math.min(limits.megawatts, maxMw)),
      inService: row.inService,
    };
    const neighbour = generators.terminals.first(buses.find(busOf(row)));
    if (table !== 'sgen') attributes.vm = row.number('vm_pu', 1);
    else if (neighbour >= 0) attributes.vm = generators.number('vm', neighbour, 0);
    this.grid.addGenerator(`${table}:${row.index}`, busOf(row), attributes);
  }

  private kv(bus: string): number {
    return this.grid.buses.number('kv', this.grid.buses.find(bus));
  }

  private winding(row: FrameRow, plate: Winding): void {
    const { id, ends, mva } = plate;
    const ratio = plate.kv.map((kv, end) => kv / this.kv(ends[end]));
    let { shiftDeg } = plate;
    if (plate.tap && (!row.has('tap_changer_type') || row.text('tap_changer_type'))) {
      const [factor, tapDeg] = tapEffect(row);
      ratio[plate.tap.end] *= factor ** plate.tap.sign;
      shiftDeg += tapDeg * plate.tap.sign * (plate.tap.end === 0 ? 1 : -1);
    }
    const parallel = row.number('parallel', 1);
    const scale = (ratio[1] ** 2 * this.baseMva) / mva / parallel;
    const [tap, r, x] = [ratio[0] / ratio[1], plate.r * scale, plate.x * scale];
    const ironMw = plate.magnetised ? row.number('pfe_kw', 0) / 1000 : 0;
    const idleMva = plate.magnetised ? (Math.abs(row.number('i0_percent', 0)) / 100) * mva : 0;
    const [g, b] = [ironMw, -quadrature(idleMva, ironMw)].map(
      (power) => (power * parallel) / ratio[1] ** 2 / this.baseMva,
    );
    const [kr, ki] = [1 + (r * g - x * b) / 4, (r * b + x * g) / 4];
    const [endG, endB] = [g * kr + b * ki, b * kr - g * ki].map((y) => y / 2 / (kr ** 2 + ki ** 2));
    const inService = row.inService && !plate.open;
    const ratingMva = mva * parallel * row.number('df', 1);
    const circuit = { r: r * kr - x * ki, x: r * ki + x * kr, b: 2 * endB, tap, shiftDeg };
    this.grid.addLine(id, ends[0], ends[1], { ...circuit, ratingMva, inService });
    if (!inService || ironMw === 0) return;
    addToBus(this.grid, ends[0], { shuntMw: (endG * this.baseMva) / tap ** 2 });
    addToBus(this.grid, ends[1], { shuntMw: endG * this.baseMva });
  }
}

/** The factor on the winding's voltage, and the shift in degrees. */
function tapEffect(row: FrameRow): [number, number] {
  const neutral = row.number('tap_neutral', 0);
  const steps = row.number('tap_pos', neutral) - neutral;
  const rise = (steps * row.number('tap_step_percent', 0)) / 100;
  const stepDeg = row.number('tap_step_degree', 0);
  if (row.text('tap_changer_type') === 'Ideal' || row.flag('tap_phase_shifter', false)) {
    return [1, stepDeg ? steps * stepDeg : (2 * Math.asin(rise / 2)) / DEGREE];
  }
  const real = 1 + rise * Math.cos(stepDeg * DEGREE);
  const imaginary = rise * Math.sin(stepDeg * DEGREE);
  return [Math.hypot(real, imaginary), Math.atan2(imaginary, real) / DEGREE];
}
