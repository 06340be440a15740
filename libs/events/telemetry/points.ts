import { attributeRules, elementKinds } from '../../grid/attributes.js';
import { InputError, quote } from '../../grid/errors.js';
import { isObject } from '../../grid/json.js';
import { limits } from '../../grid/limits.js';
import type { Point } from './schemas.js';

export const STATUS = 'status';

export function quantitiesOf(kind: Point['kind']): string[] {
  const rules = attributeRules[kind];
  return [STATUS, ...Object.keys(rules).filter((name) => rules[name].type === 'number')];
}

/** One spelling for the ways of writing a status value: 1, "1.0" and true are the same. */
export function statusCode(value: string | number | boolean): string {
  if (typeof value !== 'string') return String(Number(value));
  const text = value.trim().toLowerCase();
  if (text === 'true' || text === 'false') return statusCode(text === 'true');
  return /^-?\d+([.,]0+)?$/.test(text) ? String(parseInt(text)) : text;
}

/** Collects a point map, and refuses a row that is wrong in itself or beside an earlier one. */
export class PointList {
  readonly points: Point[] = [];
  private readonly names = new Set<string>();

  add(given: unknown): void {
    const point = checkPoint(given);
    if (this.names.has(point.point))
      throw new InputError(`point ${quote(point.point)} is listed twice`);
    if (this.points.length === limits.points)
      throw new InputError(`a map may hold at most ${limits.points} points`);
    this.names.add(point.point);
    this.points.push(point);
  }
}

export function checkPoints(given: unknown): Point[] {
  if (!Array.isArray(given)) throw new InputError('a point map must be a list of points');
  const list = new PointList();
  given.forEach((point, index) => {
    try {
      list.add(point);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`entry ${index + 1} of the point map: ${error.message}`);
    }
  });
  return list.points;
}

function checkPoint(given: unknown): Point {
  if (!isObject(given)) throw new InputError('a point must be an object');
  const text = (field: string): string => {
    const value = given[field] ?? '';
    if (value === '') throw new InputError(`${field} is missing`);
    const written = typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
    if (typeof written === 'string' && written.length <= limits.idChars) return written;
    throw new InputError(`${field} must be text of at most ${limits.idChars} characters`);
  };
  const kind = elementKinds.find((each) => each === given.kind);
  if (kind === undefined)
    throw new InputError(
      `kind must be one of ${elementKinds.join(', ')}, not ${quote(given.kind ?? '')}`,
    );
  const point: Point = {
    point: text('point'),
    kind,
    element: text('element'),
    quantity: text('quantity'),
  };
  if (!quantitiesOf(kind).includes(point.quantity)) {
    throw new InputError(
      `the quantity of a ${kind} must be one of ${quantitiesOf(kind).join(', ')}, not ${quote(point.quantity)}`,
    );
  }
  for (const field of ['scale', 'offset', 'deadband', 'silenceSeconds'] as const) {
    const value = given[field] ?? undefined;
    if (value === undefined) continue;
    if (typeof value !== 'number' || !Number.isFinite(value))
      throw new InputError(`${field} must be a number, not ${quote(value)}`);
    if (field === 'scale' && value === 0) throw new InputError('scale must not be 0');
    if (value < 0 && field !== 'scale' && field !== 'offset')
      throw new InputError(`${field} must not be negative`);
    point[field] = value;
  }
  if (point.quantity !== STATUS) return point;
  if ((given.open ?? '') === '' || (given.closed ?? '') === '') {
    throw new InputError(
      'a status needs the values for "open" and "closed", since feeds differ on what 0 and 1 mean',
    );
  }
  const [open, closed] = [statusCode(text('open')), statusCode(text('closed'))];
  if (open === closed) throw new InputError(`open and closed are both ${quote(open)}`);
  return { ...point, open, closed };
}
