import type { Alert } from './schemas.js';

export type AlertKind = Alert['kind'];

/** The optional fields that an alert of each kind has in every state, a clear included. */
export const fieldsOfKind = {
  islanding: ['loadMw', 'generationMw', 'capacityMw', 'energised'],
  'supply-loss': ['loadMw', 'unservedMw', 'restoration'],
  'connectivity-loss': ['scope', 'connectivityLoss', 'threshold'],
  contingency: ['study', 'lines', 'contingencyCount', 'contingencies'],
  overload: ['lines', 'loading'],
  voltage: ['vm'],
  'no-solution': ['loadMw'],
  monitor: [],
} as const satisfies Record<AlertKind, (keyof Alert)[]>;

export type AlertOfKind<Kind extends AlertKind> = Kind extends AlertKind
  ? Alert & { kind: Kind } & Required<Pick<Alert, (typeof fieldsOfKind)[Kind][number]>>
  : never;

/** An alert as a union, which a `switch` on `kind` narrows. */
export type KindedAlert = AlertOfKind<AlertKind>;

/** Whether an alert is of one of these kinds, and so has their fields. */
export function isKind<Kind extends AlertKind>(
  alert: Alert,
  ...kinds: [Kind, ...Kind[]]
): alert is AlertOfKind<Kind> {
  return (kinds as AlertKind[]).includes(alert.kind);
}
