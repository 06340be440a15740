// Free-form attributes in tables. A cell that is valid JSON is that value; any other is text.

/** Marks the header of a column that is kept though it is not a known attribute. */
export const FREE_PREFIX = 'extra.';

export function freeValue(text: string): unknown {
  if (!/^([-\d"[{]|true$|false$)/.test(text)) return text;
  try {
    const value: unknown = JSON.parse(text);
    // `1.50` and `1e5` are more likely codes than numbers.
    return typeof value === 'number' && String(value) !== text ? text : value;
  } catch {
    return text;
  }
}

export function freeText(value: unknown): string | undefined {
  const plain = typeof value === 'string' && /^\S(.*\S)?$/.test(value);
  return plain && freeValue(value) === value ? value : JSON.stringify(value);
}
