// A surface maps paths to entries. An entry says which way a value goes and what it may be:
// `{ takes: kinds }` from the user or `{ gives: kinds }` to the user, with `optional`, bounds and
// a `default` where they apply. A kind is a type's name, or a literal as JSON.
export const STEP = ' > ';

export const below = (path, step) => path + STEP + step;

export const entry = (way, kinds, rest) => ({ [way]: [...new Set(kinds)].sort(), ...rest });

/** Tells the objects of a union apart by their `type`, and failing that by their required fields. */
export function variantPaths(path, variants) {
  if (variants.length === 1) return [path];
  return variants.map(({ type, required }) => {
    const alone = type && variants.filter((other) => other.type === type).length === 1;
    const fields = alone ? [] : required.filter((name) => name !== 'type').sort();
    return below(path, `{${[type ?? [], fields].flat().join(' ')}}`);
  });
}
