import { quote } from './errors.js';
import { isObject } from './json.js';
import { limits } from './limits.js';

export type ElementKind = 'bus' | 'line' | 'generator' | 'load' | 'switch';
export const elementKinds: readonly ElementKind[] = ['bus', 'line', 'generator', 'load', 'switch'];

export type LineEnd = 'from' | 'to';
export type SwitchType = 'breaker' | 'disconnector' | 'load-break';

/** What a line may carry for a while. Without `end` it holds at both. */
export interface TemporaryLimit {
  end?: LineEnd;
  mva?: number;
  amperes?: number;
  seconds: number;
}

/** Known attributes are checked; any other attribute in a grid file is kept as it is. */
export type Attributes = Record<string, unknown>;

export type AttributeRule = {
  description: string;
  /** The version of the rules of admission from which events may set it; 1 if absent. */
  since?: number;
} & (
  | { type: 'number'; minimum?: number; maximum?: number }
  | { type: 'string'; values?: readonly string[] }
  | { type: 'boolean' }
  | { type: 'limits' }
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
const flag = (description: string): AttributeRule => ({ type: 'boolean', description });
const aliasId = text('Another id that events, lists and flags may use');

const since = (version: number, rules: Record<string, AttributeRule>) =>
  Object.fromEntries(Object.entries(rules).map(([name, r]) => [name, { ...r, since: version }]));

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
    ...since(2, {
      nodeType: text('In a substation: a busbar section, or a node that is no bus', [
        'busbar',
        'node',
      ]),
      substationId: text('The substation that it lies in'),
      substationName: text('Display name of that substation'),
      voltageLevelId: text('The voltage level that it lies in'),
      voltageLevelName: text('Display name of that voltage level'),
    }),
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
    ...since(2, {
      fromG: number('Shunt conductance at the from bus, p.u.'),
      fromB: number('Shunt susceptance at the from bus, p.u., besides b'),
      toG: number('Shunt conductance at the to bus, p.u.'),
      toB: number('Shunt susceptance at the to bus, p.u., besides b'),
      openEnd: text('While the line is out: the only end that is open', ['from', 'to']),
      fromRatingMva: number('Permanent limit at the from end, MVA', 0),
      toRatingMva: number('Permanent limit at the to end, MVA', 0),
      fromRatingA: number('Permanent limit at the from end, A', 0),
      toRatingA: number('Permanent limit at the to end, A', 0),
      temporaryLimits: {
        type: 'limits',
        description: 'Each with seconds, mva or amperes, and an end unless it holds at both',
      },
      transformerId: text('The three-winding transformer of which this is a leg'),
      aliasId,
    }),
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
    ...since(2, {
      gridForming: flag('Whether it can hold an island alone; true if absent'),
      externalGrid: flag('Energises whatever its maxMw, and holds its own vm and vaDeg'),
      vaDeg: number('Voltage angle of an external grid, degrees'),
      voltageControl: text('What it holds; busType decides if absent', [
        'voltage',
        'fixed-q',
        'power-factor',
      ]),
      regulatedBus: text('The bus whose voltage it holds; its own if absent'),
      powerFactor: number('The power factor that it holds; negative absorbs', -1, 1),
      injectionType: text('Marks an injection that is neither a source nor a load', [
        'boundary',
        'converter',
        'compensator',
      ]),
      aliasId,
    }),
  },
  load: since(2, {
    name: text('Display name'),
    mw: power('Active load, MW'),
    mvar: power('Reactive load, Mvar'),
    inBusLoad: flag("Whether its bus's loadMw and loadMvar include it while it is in service"),
    aliasId,
  }),
  switch: since(2, {
    name: text('Display name'),
    switchType: text('A breaker if absent', ['breaker', 'disconnector', 'load-break']),
  }),
};

function isTemporaryLimit(limit: unknown): boolean {
  if (!isObject(limit)) return false;
  const { end, mva, amperes, seconds, ...rest } = limit;
  const isSize = (value: unknown) => Number.isFinite(value) && (value as number) >= 0;
  const sizes = [mva, amperes].filter((value) => value !== undefined);
  return (
    Object.keys(rest).length === 0 &&
    (end === undefined || end === 'from' || end === 'to') &&
    sizes.length > 0 &&
    [...sizes, seconds].every(isSize)
  );
}

/** Attributes that hold an id, for which a number stands as well as its text. */
const ID_ATTRIBUTES = [
  'substationId',
  'voltageLevelId',
  'transformerId',
  'aliasId',
  'regulatedBus',
];

export function withTextIds(kind: ElementKind, given: Attributes): Attributes {
  for (const name of ID_ATTRIBUTES) {
    if (typeof given[name] === 'number' && name in attributeRules[kind])
      given = { ...given, [name]: String(given[name]) };
  }
  return given;
}

/** Why `value` cannot be the attribute `name`, or undefined if it can. */
export function attributeProblem(
  name: string,
  rule: AttributeRule,
  value: unknown,
): string | undefined {
  const must = (what: string) => `${name} must be ${what}, not ${quote(value)}`;
  if (rule.type === 'boolean')
    return typeof value === 'boolean' ? undefined : must('true or false');
  if (rule.type === 'limits') {
    return Array.isArray(value) &&
      value.length <= limits.temporaryLimits &&
      value.every(isTemporaryLimit)
      ? undefined
      : must(`a list of up to ${limits.temporaryLimits} of {seconds, mva or amperes, end?}`);
  }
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
