import {
  attributeProblem,
  attributeRules,
  type Attributes,
  type ElementKind,
} from '../../grid/attributes.js';
import { InputError, quote } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { booleanOf, isAbsent, spelling } from '../input/values.js';
import type { DataTable } from './data-table.js';
import { freeValue } from './free-columns.js';
import type { Column } from './header.js';

const BUS_TYPES = new Map<string, Attributes>(
  Object.entries({
    'pq 1 load': { busType: 'pq' },
    'pv 2 gen generator': { busType: 'pv' },
    'reference ref slack swing 3': { busType: 'reference' },
    'isolated 4': { inService: false },
  }).flatMap(([names, meaning]) => names.split(' ').map((name) => [name, meaning] as const)),
);

const SWITCH_TYPES = new Map(
  Object.entries({
    breaker: 'breaker circuitbreaker cb recloser',
    disconnector: 'disconnector disconnect disconnectswitch isolator ds',
    'load-break': 'loadbreak loadbreakswitch loadswitch lbs ls',
  }).flatMap(([type, names]) => names.split(' ').map((name) => [name, type] as const)),
);

/** What an infinite limit becomes. */
const UNLIMITED: Attributes = {
  ratingMva: 0,
  shortTermMva: 0,
  emergencyMva: 0,
  maxMw: limits.megawatts,
  minMw: -limits.megawatts,
  maxMvar: null,
  minMvar: null,
  maxVm: null,
};

export const busTypeOf = (text: string): Attributes | undefined =>
  BUS_TYPES.get(spelling(text.replace(/[.,]0+$/, '')));

/** Puts a cell that is not empty among an element's attributes, or throws an InputError. */
export function readCell(
  table: DataTable,
  kind: ElementKind,
  column: Column,
  text: string,
  attributes: Attributes,
): void {
  const { field } = column;
  if (column.free) return void (attributes[field] = freeValue(text));
  if (field === 'inService' || field === 'outOfService') {
    const flag = booleanOf(text);
    if (flag === undefined) {
      if (isAbsent(text)) return;
      const remedy = `to ignore the column give --column ${table.role}.${field}=`;
      throw new InputError(`${quote(text)} is neither true nor false; ${remedy}`);
    }
    // "Open" means the same under either header.
    const inverted = field === 'outOfService' && !/^(open|closed|in|out)/i.test(text);
    if (flag === inverted) attributes.inService = false;
    return;
  }
  if (field === 'busType') {
    if (isAbsent(text)) return;
    if (!busTypeOf(text)) throw new InputError(`${quote(text)} is not PQ, PV, Ref, or 1 to 4`);
    return void Object.assign(attributes, busTypeOf(text));
  }
  const rule = attributeRules[kind][field] ?? attributeRules.load[field];
  let value: unknown = text;
  if (rule?.type === 'boolean') value = booleanOf(text) ?? text;
  else if (rule?.type === 'limits') value = freeValue(text);
  else if (field === 'switchType') value = SWITCH_TYPES.get(spelling(text)) ?? text;
  else if (rule?.type === 'number' || table.role === 'dcLink' || field === 'baseMva') {
    if (isAbsent(text)) return table.warnOnce(`${column.header}: ${quote(text)} is taken as empty`);
    if (field in UNLIMITED && /^[+-]?(inf|infinity|∞)$/i.test(text)) {
      return void (attributes[field] = UNLIMITED[field]);
    }
    if ((field === 'area' || field === 'zone') && !/^-?\d+([.,]\d+)?(e[+-]?\d+)?$/i.test(text)) {
      return void (attributes[`${field}Name`] = text);
    }
    value = table.number(column, text);
  }
  const problem = rule && attributeProblem(field, rule, value);
  if (problem) throw new InputError(problem);
  attributes[field] = value;
}
