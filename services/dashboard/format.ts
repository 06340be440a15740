// Figures and names as the page shows them.
import { readKey } from '../../libs/history/map/element-keys.js';

const figures = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const wholes = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });

export const whole = (value: number): string => wholes.format(value);
export const figure = (value: number): string =>
  Math.abs(value) >= 100 ? whole(value) : figures.format(value);
export const megawatts = (value: number): string => `${figure(value)} MW`;
export const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** A loss that is not zero never shows as zero. */
export function percent(share: number): string {
  const points = 100 * share;
  if (points > 0 && points < 0.01) return '<0.01%';
  return `${Number(points.toFixed(points < 1 ? 2 : 1))}%`;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${whole(count)} ${count === 1 ? one : many}`;
}

export function duration(ms: number): string {
  const seconds = Math.max(0, Math.round(ms / 1000));
  if (seconds < 90) return `${seconds} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800
    ? `${Math.round(seconds / 3600)} h`
    : `${Math.round(seconds / 86_400)} d`;
}

/** Local time, with the date unless it is today. */
export function clock(time: string | number): string {
  const date = new Date(time);
  const today = date.toDateString() === new Date().toDateString();
  const hours = date.toTimeString().slice(0, 8);
  return today ? hours : `${date.toLocaleDateString('sv')} ${hours}`;
}

export function elementName(key: string): string {
  const { kind, id } = readKey(key);
  return `${capital(kind)} ${id}`;
}

/** The keys of some lines and buses. */
export function keysOf({
  lines = [],
  buses = [],
}: {
  lines?: string[];
  buses?: string[];
}): string[] {
  return [...lines.map((id) => `line:${id}`), ...buses.map((id) => `bus:${id}`)];
}
