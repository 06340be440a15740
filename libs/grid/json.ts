import { limits } from './limits.js';

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Parsing survives any depth, but writing JSON out again recurses. */
export function nestsTooDeep(value: unknown, levelsLeft: number = limits.nestingDepth): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (levelsLeft === 0) return true;
  return Object.values(value).some((inner) => nestsTooDeep(inner, levelsLeft - 1));
}
