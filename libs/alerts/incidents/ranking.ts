// Which alert is worse, and the figure that says how bad it is.
import { SEVERITY_RANK } from '../filter.js';
import { kindNames, stands } from '../groups.js';
import type { Alert } from '../schemas.js';

/** Among those of one severity, the more pressing first. */
const KIND_ORDER = [
  'supply-loss',
  'no-solution',
  'overload',
  'voltage',
  'islanding',
  'connectivity-loss',
  'monitor',
  'contingency',
];

const rounded = new Intl.NumberFormat('en', {
  maximumSignificantDigits: 3,
  maximumFractionDigits: 0,
  roundingPriority: 'morePrecision',
});

export const inMw = (mw: number): string => `${rounded.format(mw)} MW`;
export const inPercent = (share = 0): string => `${rounded.format(100 * share)}%`;
const inBuses = (count: number) => `${rounded.format(count)} ${count === 1 ? 'bus' : 'buses'}`;

export const isRisk = ({ kind }: Alert): boolean => kind === 'contingency';

function sizeOf({ unservedMw, loading, vm, connectivityLoss, strandedMw, loadMw }: Alert): number {
  if (vm !== undefined) return Math.abs(vm - 1);
  return unservedMw ?? loading ?? connectivityLoss ?? strandedMw ?? loadMw ?? 0;
}

/** Higher is worse, mark by mark. */
export function marksOf(alert: Alert): number[] {
  const kind = KIND_ORDER.indexOf(alert.kind);
  const marks = [stands(alert), !isRisk(alert), SEVERITY_RANK[alert.severity], -kind];
  return [...marks.map(Number), sizeOf(alert)];
}

export const highestFirst = (a: number[], b: number[]): number =>
  b.map((mark, i) => mark - a[i]).find(Boolean) ?? 0;

/** A figure that has ended, or that no power flow confirms just now, is not stated as present. */
export function figureOf(alert: Alert): string {
  const figure = lastFigureOf(alert);
  return figure && (alert.held || !stands(alert)) ? `was: ${figure}` : figure;
}

function lastFigureOf(alert: Alert): string {
  const { kind, unservedMw = 0, strandedMw, busCount, loading, vm, loadMw } = alert;
  if (kind === 'supply-loss') return `${inMw(unservedMw)} unserved`;
  if (kind === 'overload' && loading) return `${inPercent(loading)} loading`;
  if (kind === 'voltage' && vm) return `${vm.toFixed(3)} p.u.`;
  if (kind === 'connectivity-loss') return `${inPercent(alert.connectivityLoss)} of pairs lost`;
  if (kind === 'islanding')
    return strandedMw ? `${inMw(strandedMw)} stranded` : `${inBuses(busCount)} cut off`;
  if (kind === 'no-solution' && alert.severity !== 'critical') return 'generation short';
  if (kind === 'monitor') return '';
  if (kind !== 'contingency') return kindNames[kind];
  if (loading) return `risk of ${inPercent(loading)}`;
  if (vm) return `risk of ${vm.toFixed(3)} p.u.`;
  if (alert.study !== 'islanding') return 'at risk';
  return `${loadMw ? inMw(loadMw) : inBuses(busCount)} at risk`;
}
