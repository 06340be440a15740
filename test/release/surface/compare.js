// Sorts the differences between two surfaces into those that break a user, and those that add.
import { isDeepStrictEqual } from 'node:util';
import { STEP } from './entries.js';

/** The direction in which each gets stricter. */
export const BOUNDS = {
  minimum: 1,
  exclusiveMinimum: 1,
  minLength: 1,
  minItems: 1,
  maximum: -1,
  exclusiveMaximum: -1,
  maxLength: -1,
  maxItems: -1,
};

const parentOf = (path) => path.split(STEP).slice(0, -1).join(STEP);
const isLiteral = (kind) => /^["\d-]/.test(kind);

function covers(kinds, kind) {
  const wider = ['unknown', 'any', kind];
  if (kind.startsWith('"')) wider.push('string');
  else if (kind === 'integer' || isLiteral(kind)) wider.push('number');
  return wider.some((other) => kinds.includes(other));
}

function* inputBreaks(before, now) {
  if (before.optional && !now.optional) yield 'is now required';
  for (const kind of before.takes) if (!covers(now.takes, kind)) yield `no longer takes ${kind}`;
  for (const [bound, stricter] of Object.entries(BOUNDS)) {
    if (stricter * (now[bound] - (before[bound] ?? -stricter * Infinity)) > 0)
      yield `has a stricter ${bound}, ${now[bound]}`;
  }
  // Further alternatives only let more through.
  if (now.pattern && !`${now.pattern}|`.startsWith(`${before.pattern}|`))
    yield 'must match another pattern';
  if ('default' in before && !isDeepStrictEqual(before.default, now.default))
    yield `no longer defaults to ${JSON.stringify(before.default)}`;
}

function* outputBreaks(before, now) {
  if (now.optional && !before.optional) yield 'may now be absent';
  // A list of names, such as the kinds of alert, may grow.
  const mayGrow = (kind) => isLiteral(kind) && before.gives.some(isLiteral);
  for (const kind of now.gives)
    if (!covers(before.gives, kind) && !mayGrow(kind)) yield `may now be ${kind}`;
  for (const kind of before.gives.filter(isLiteral))
    if (!covers(now.gives, kind)) yield `is never ${kind} any more`;
}

export function compare(before, now) {
  const [breaks, additions] = [[], []];
  // What lies below a path that came or went goes without saying.
  const isTopmost = (path, other) => parentOf(path) === '' || parentOf(path) in other;
  for (const [path, old] of Object.entries(before)) {
    if (!(path in now)) {
      if (isTopmost(path, now)) breaks.push(`${path} is gone`);
    } else if (!isDeepStrictEqual(old, now[path])) {
      const faults = [...(old.takes ? inputBreaks : outputBreaks)(old, now[path])];
      breaks.push(...faults.map((fault) => `${path} ${fault}`));
      if (faults.length === 0) additions.push(`${path} has changed, compatibly`);
    }
  }
  for (const [path, { takes, optional }] of Object.entries(now)) {
    if (path in before || !isTopmost(path, before)) continue;
    const isDemand = takes && !optional && parentOf(path) !== '' && !/[\]>]$/.test(path);
    if (isDemand) breaks.push(`${path} is new, and required`);
    else additions.push(`${path} is new`);
  }
  return { breaks, additions };
}
