// Figures and lists as a sentence has them.

/** A whole number with its thousands set off. Every alert needs it, and `Intl` is slow. */
export function grouped(count: number): string {
  return count < 1000 ? String(count) : String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${grouped(count)} ${count === 1 ? one : many}`;

export function megawatts(value: number): string {
  const size = Math.abs(value);
  if (size >= 1000) return `${value < 0 ? '-' : ''}${grouped(Math.round(size))} MW`;
  return `${Number(size >= 10 ? value.toFixed(1) : value.toPrecision(3))} MW`;
}

/** "a, b and c", with `rest` as the last item. */
export function series(items: string[], rest?: string): string {
  const all = rest ? [...items, rest] : items;
  return [all.slice(0, -1).join(', '), all.at(-1)].filter(Boolean).join(' and ');
}
