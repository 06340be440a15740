export const strategies = ['random', 'degree', 'betweenness', 'cascading'] as const;
export type Strategy = (typeof strategies)[number];

/** The losses for which an attack reports the share of buses removed. */
export const lossLevels = ['0.6', '0.8', '0.9'] as const;
export type LossLevel = (typeof lossLevels)[number];

export const DEFAULT_TOP = 20;

export function byLevel<T>(valueAt: (level: LossLevel) => T): Record<LossLevel, T> {
  return { '0.6': valueAt('0.6'), '0.8': valueAt('0.8'), '0.9': valueAt('0.9') };
}
