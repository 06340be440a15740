// What the exchange formats have in common that a grid does not model, each with its effect.
import type { Remarks } from '../remarks.js';

const SIMPLIFIED = {
  tapControl: [
    'automatic tap changers, held at their step',
    'voltages and flows are not corrected',
  ],
  shuntControl: ['automatic shunts, held at their sections', 'voltages are not corrected'],
  loadResponse: ['voltage-dependent loads, at constant power', 'they do not ease at low voltage'],
  slope: ['slopes of static var compensators, taken as 0', 'they hold their voltage exactly'],
  curve: ['capability curves, read at the present output', 'reactive limits do not follow it'],
  otherControl: ['controls of a flow or a power factor', 'the unit injects its fixed Mvar'],
  loneConverter: [
    'HVDC converters that form no two-ended link, as fixed injections',
    'they run even if the far end is dead',
  ],
} as const;

const LEFT_OUT = {
  activeLimit: ['limits on active power', 'flows are not judged by them'],
  angleLimit: ['limits on voltage angles', 'angles are not judged by them'],
  switchLimit: ['limits on switches', 'the current through a switch is not computed'],
  ground: ['earthing switches and grounds', 'closing one onto a live node shows no fault'],
  detachedShunt: ['shunts that are out of service or detached', 'no event can switch them in'],
} as const;

export function note(
  remarks: Remarks,
  subject: keyof typeof SIMPLIFIED | keyof typeof LEFT_OUT,
  count = 1,
): void {
  if (subject in SIMPLIFIED) {
    const [what, effect] = SIMPLIFIED[subject as keyof typeof SIMPLIFIED];
    remarks.simplify(what, count, effect);
  } else {
    const [what, effect] = LEFT_OUT[subject as keyof typeof LEFT_OUT];
    remarks.passOver(what, count, effect);
  }
}
