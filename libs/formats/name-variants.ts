// Names that people typed, and that differ only in case, punctuation or Unicode form.
import { quote } from '../grid/errors.js';

const LISTED = 10;

/** The same for all variants of a name. What stands between digits counts: 1-12 is not 11-2. */
export function plainName(name: string): string {
  if (!/\p{L}/u.test(name)) return name;
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=\d)[^\p{L}\p{N}]+(?=\d)/gu, '\0')
    .replace(/[^\p{L}\p{M}\p{N}\0]/gu, '');
}

/** The names that have letters, by their plain name. */
export function byPlainName(names: Iterable<string | undefined>): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const name of names) {
    if (name === undefined || !/\p{L}/u.test(name)) continue;
    const plain = plainName(name);
    if (!groups.get(plain)?.push(name)) groups.set(plain, [name]);
  }
  return groups;
}

/** A warning that names the variants among distinct names, if there are any. */
export function variantsWarning(
  what: string,
  names: Iterable<string | undefined>,
): string | undefined {
  const groups = [...byPlainName(names).values()].filter((group) => group.length > 1);
  if (groups.length === 0) return undefined;
  const shown = groups.slice(0, LISTED).map((group) =>
    group
      .slice(0, LISTED)
      .map((name) => quote(name))
      .join(' and '),
  );
  if (groups.length > LISTED) shown.push(`${groups.length - LISTED} more`);
  return `these ${what} are kept apart, though they differ only in case, punctuation or Unicode form: ${shown.join('; ')}`;
}
