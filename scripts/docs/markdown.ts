export const code = (text: string): string => `\`${text}\``;

export const codes = (texts: readonly string[]): string => texts.map(code).join(', ');

/** One entry of a list: what is described, and then each thing that there is to say of it. */
export function entry(term: string, ...remarks: (string | false | undefined)[]): string {
  const said = remarks.flatMap((remark) => (remark ? remark.replace(/\.$/, '') : [])).join('; ');
  return said ? `- ${term}: ${said}` : `- ${term}`;
}

/** Items that share a key, in the order in which each key first appears. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}
