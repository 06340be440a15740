// What a transformer's tap changers do to the voltages of its windings.
import type { FrameRow } from './frames.js';
import type { Net } from './net.js';

export interface TapEffect {
  /** The winding: `hv`, `mv` or `lv`. */
  side: string | undefined;
  factor: number;
  shiftDeg: number;
}

export const TAP_TABLE = 'trafo_characteristic_table';
const DEGREE = Math.PI / 180;

/** The row that has the transformer's short-circuit voltages at its present tap. */
export function impedanceRow(net: Net, row: FrameRow): FrameRow {
  if (row.flag('tap_dependent_impedance', false)) {
    const effect = 'the impedance is that of the neutral tap, so flows near them will differ';
    net.remarks.passOver('tap_dependent_impedance splines', 1, effect);
  }
  return row.flag('tap_dependency_table', false) ? net.step(TAP_TABLE, row, 'tap_pos') : row;
}

export function tapEffects(net: Net, row: FrameRow): TapEffect[] {
  if (row.flag('tap2_dependency_table', false)) {
    const effect = 'the second tap changer follows its steps, so voltages near them will differ';
    net.remarks.passOver('tap2_dependency_table values', 1, effect);
  }
  const first = row.flag('tap_dependency_table', false)
    ? tabulated(net, row)
    : stepped(net, row, 'tap');
  return [first, stepped(net, row, 'tap2')].filter((effect) => effect !== undefined);
}

function tabulated(net: Net, row: FrameRow): TapEffect {
  const step = net.step(TAP_TABLE, row, 'tap_pos');
  const [factor, shiftDeg] = [step.number('voltage_ratio'), step.number('angle_deg', 0)];
  return { side: row.text('tap_side'), factor, shiftDeg };
}

function stepped(net: Net, row: FrameRow, tap: 'tap' | 'tap2'): TapEffect | undefined {
  const [position, neutral] = [row.optional(`${tap}_pos`), row.optional(`${tap}_neutral`)];
  if (position === undefined || position === (neutral ?? 0)) return undefined;
  const side = row.text(`${tap}_side`);
  const [percent, stepDeg] = ['percent', 'degree'].map((unit) =>
    row.optional(`${tap}_step_${unit}`),
  );
  // Version 2 has a flag where version 3 has a type.
  const older = row.flag(`${tap}_phase_shifter`, false) ? 'Ideal' : 'Ratio';
  const type = row.has(`${tap}_changer_type`) ? row.text(`${tap}_changer_type`) : older;
  const lacks = Object.entries({
    neutral: neutral === undefined,
    side: side === undefined,
    changer_type: !['Ratio', 'Symmetrical', 'Ideal'].includes(type ?? ''),
    step_degree: stepDeg === undefined && row.flag('tap_at_star_point', false),
  }).find(([, lacking]) => lacking);
  if (lacks) {
    const what = `${tap}_pos values without a usable ${tap}_${lacks[0]}`;
    net.remarks.passOver(what, 1, 'the tap counts as neutral, as it does in pandapower');
    return undefined;
  }
  const steps = position - neutral!;
  const rise = (steps * (percent ?? 0)) / 100;
  if (type === 'Ideal') {
    const shiftDeg = stepDeg ? steps * stepDeg : (2 * Math.asin(rise / 2)) / DEGREE;
    return { side, factor: 1, shiftDeg };
  }
  const angle = (stepDeg ?? 0) * DEGREE;
  const [real, imaginary] = [1 + rise * Math.cos(angle), rise * Math.sin(angle)];
  const shiftDeg = Math.atan2(imaginary, real) / DEGREE;
  return { side, factor: Math.hypot(real, imaginary), shiftDeg };
}
