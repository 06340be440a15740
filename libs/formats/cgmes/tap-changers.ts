// What a tap changer at its present step does to its winding.
import { note } from '../physical/simplifications.js';
import type { Remarks } from '../remarks.js';
import type { CimModel, CimObject } from './objects.js';

export interface Tap {
  ratio: number;
  angleDeg: number;
  /** Factors on the transformer's own values. */
  scale?: Record<'r' | 'x' | 'g' | 'b', number>;
  /** In place of the winding's reactance, in ohms. */
  x?: number;
}

const PHASE_SHIFTERS = ['Linear', 'Symmetrical', 'Asymmetrical', 'Tabular'].map(
  (kind) => `PhaseTapChanger${kind}`,
);
const DEGREE = Math.PI / 180;

/** Finds the taps of a PowerTransformerEnd. */
export function tapsOfEnds(model: CimModel, remarks: Remarks): (end: CimObject) => Tap[] {
  const changersOf = model.referrers('TransformerEnd', 'RatioTapChanger', ...PHASE_SHIFTERS);
  const tables = ['RatioTapChangerTable', 'PhaseTapChangerTable'].map((name) => ({
    name,
    rowsOf: model.referrers(name, `${name}Point`),
  }));
  const tapOf = (changer: CimObject, end: CimObject): Tap => {
    const control = model.optional(changer, 'TapChangerControl');
    if (changer.flag('controlEnabled', false) && control?.flag('enabled', true)) {
      note(remarks, 'tapControl');
    }
    const step =
      changer.optionalNumber('step') ??
      changer.optionalNumber('normalStep') ??
      changer.number('neutralStep');
    for (const { name, rowsOf } of tables) {
      const table = model.optional(changer, name);
      if (table === undefined) continue;
      const row = rowsOf(table).find((point) => point.number('step') === Math.round(step));
      if (row) return tabulated(row);
      if (changer.type !== 'RatioTapChanger') throw table.fault(`it has no row for step ${step}`);
      const what = "ratio tables without a row for their tap changer's step";
      remarks.passOver(what, 1, 'the ratio follows from stepVoltageIncrement');
    }
    if (changer.type !== 'RatioTapChanger') return phaseShift(changer, step, end);
    const steps = step - changer.number('neutralStep');
    return { ratio: 1 + (steps * changer.number('stepVoltageIncrement')) / 100, angleDeg: 0 };
  };
  return (end) => changersOf(end).map((changer) => tapOf(changer, end));
}

function tabulated(row: CimObject): Tap {
  const [r, x, g, b] = ['r', 'x', 'g', 'b'].map((name) => 1 + row.number(name, 0) / 100);
  return { ratio: row.number('ratio', 1), angleDeg: row.number('angle', 0), scale: { r, x, g, b } };
}

function phaseShift(changer: CimObject, step: number, end: CimObject): Tap {
  const asymmetrical = changer.type === 'PhaseTapChangerAsymmetrical';
  const theta = asymmetrical ? changer.number('windingConnectionAngle') * DEGREE : 0;
  const at = (position: number): [ratio: number, radians: number] => {
    const steps = position - changer.number('neutralStep');
    if (changer.type === 'PhaseTapChangerLinear') {
      return [1, steps * changer.number('stepPhaseShiftIncrement') * DEGREE];
    }
    const added = (steps * changer.number('voltageStepIncrement')) / 100;
    if (!asymmetrical) return [1, 2 * Math.atan(added / 2)];
    const [real, imaginary] = [1 + added * Math.cos(theta), added * Math.sin(theta)];
    return [Math.hypot(real, imaginary), Math.atan2(imaginary, real)];
  };
  const [ratio, angle] = at(step);
  const tap = { ratio, angleDeg: angle / DEGREE };

  // The reactance grows from xMin at no shift to xMax at the largest.
  const xMin = changer.number('xMin', 0) > 0 ? changer.number('xMin') : end.number('x', 0);
  const xMax = changer.number('xMax', 0);
  if (xMin < 0 || xMax <= 0 || xMin > xMax) return tap;
  const growth = (radians: number) =>
    asymmetrical
      ? Math.tan(radians) / (Math.sin(theta) - Math.tan(radians) * Math.cos(theta))
      : Math.sin(radians / 2);
  const largest = Math.max(...['lowStep', 'highStep'].map((name) => at(changer.number(name))[1]));
  if (largest === 0) return tap;
  return { ...tap, x: xMin + (xMax - xMin) * (growth(angle) / growth(largest)) ** 2 };
}
