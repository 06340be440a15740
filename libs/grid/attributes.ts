import { quote } from './errors.js';
import { limits } from './limits.js';

export type ElementKind = 'bus' | 'line' | 'generator';
export const elementKinds: readonly ElementKind[] = ['bus', 'line', 'generator'];

/** Known attributes are checked; any other attribute in a grid file is kept as it is. */
export type Attributes = Record<string, unknown>;

export type AttributeRule = { description: string } & (
  | { type: 'number'; minimum?: number; maximum?: number }
  | { type: 'string'; values?: readonly string[] }
);

const text = (description: string, values?: readonly string[]): AttributeRule => ({
  type: 'string',
  description,
  ...(values && { values }),
});
const number = (description: string, minimum?: number, maximum?: number): AttributeRule => ({
  type: 'number',
  description,
  minimum,
  maximum,
});
const power = (description: string) => number(description, -limits.megawatts, limits.megawatts);

/** The one list behind event schemas, grid readers and column storage. */
export const attributeRules: Record<ElementKind, Record<string, AttributeRule>> = {
  bus: {
    name: text('Display name'),
    kv: number('Base voltage, kV', 0),
    loadMw: power('Active load, MW'),
    loadMvar: power('Reactive load, Mvar'),
    lat: number('Latitude, degrees', -90, 90),
    lon: number('Longitude, degrees', -180, 180),
    x: number('Planar coordinate'),
    y: number('Planar coordinate'),
    busType: text('Role in the power flow; pq if absent', ['pq', 'pv', 'reference']),
    shuntMw: power('Shunt conductance, MW drawn at 1 p.u.'),
    shuntMvar: power('Shunt susceptance, Mvar injected at 1 p.u.'),
    vm: number('Voltage magnitude, p.u.', 0),
    vaDeg: number('Voltage angle, degrees'),
    minVm: number('Lowest allowed voltage, p.u.', 0),
    maxVm: number('Highest allowed voltage, p.u.', 0),
    area: number('Area number'),
    zone: number('Zone number'),
  },
  line: {
    name: text('Display name'),
    circuit: text('Tells apart the lines between the same two buses'),
    r: number('Series resistance, p.u.'),
    x: number('Series reactance, p.u.'),
    b: number('Total charging susceptance, p.u.'),
    ratingMva: number('Long-term rating, MVA; 0 means none', 0),
    shortTermMva: number('Short-term rating, MVA; 0 means none', 0),
    emergencyMva: number('Emergency rating, MVA; 0 means none', 0),
    tap: number('Off-nominal turns ratio at the from end; 0 or absent means 1', 0),
    shiftDeg: number('Phase shift, degrees; positive delays'),
    lengthKm: number('Length, km', 0),
    weight: number('Weight from an edge list'),
  },
  generator: {
    name: text('Display name'),
    mw: power('Active output, MW'),
    mvar: power('Reactive output, Mvar'),
    maxMw: power('Largest output, MW; mw if absent'),
    minMw: power('Smallest output, MW'),
    maxMvar: number('Largest reactive output, Mvar; unlimited if absent'),
    minMvar: number('Smallest reactive output, Mvar; unlimited if absent'),
    vm: number('Voltage set point, p.u.', 0),
    baseMva: number('Machine base, MVA', 0),
  },
};

/** Why `value` cannot be the attribute `name`, or undefined if it can. */
export function attributeProblem(
  name: string,
  rule: AttributeRule,
  value: unknown,
): string | undefined {
  const must = (what: string) => `${name} must be ${what}, not ${quote(value)}`;
  if (rule.type === 'string') {
    if (typeof value !== 'string') return must('text');
    if (value.length > limits.textChars) return `${name} is over ${limits.textChars} characters`;
    return rule.values?.includes(value) === false
      ? must(`one of ${rule.values.join(', ')}`)
      : undefined;
  }
  if (typeof value !== 'number' || !Number.isFinite(value)) return must('a finite number');
  if (value < (rule.minimum ?? -Infinity)) return must(`at least ${rule.minimum}`);
  if (value > (rule.maximum ?? Infinity)) return must(`at most ${rule.maximum}`);
  return undefined;
}
