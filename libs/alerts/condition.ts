import type { Change } from '../grid/change.js';
import type { Alert, Cause } from './schemas.js';

export type Restoration = NonNullable<Alert['restoration']>[number];

interface Buses {
  /** The ids of the first buses in order. */
  buses: string[];
  /** The first few again, with their names, for a sentence. */
  labels: string[];
  busCount: number;
  areas?: number[];
}

/** In-service buses that are apart from the main part of their normal island. */
export interface Islanding extends Buses {
  kind: 'islanding';
  loadMw: number;
  generationMw: number;
  capacityMw: number;
  energised: boolean;
}

/** Normally served load in one unenergised island, or at one bus that is out. */
export interface SupplyLoss extends Buses {
  kind: 'supply-loss';
  loadMw: number;
  restoration: Restoration[];
}

/** A region with less connectivity than normal. */
export interface RegionLoss extends Buses {
  kind: 'connectivity-loss';
  outages: number;
  connectivity: number;
  normalConnectivity: number;
}

/** An abnormal fact about the grid, whatever the thresholds. It follows from the state alone. */
export type Condition = Islanding | SupplyLoss | RegionLoss;

/** Why a condition stopped: put right, no longer applicable, or covered by the one with that key. */
export type Fate = 'resolved' | 'moot' | { successor: string };

/**
 * News of one condition. Its key is its kind and the order of its first bus, which every
 * partition would work out alike. `causes` are the members of a batch that bear on it.
 */
export type Finding = { key: string; causes?: Cause[] } & (
  { condition: Condition; fate?: undefined } | { condition?: undefined; fate: Fate }
);

/** A change as an alert names it. `buses` are the ids of those that the element hangs on. */
export function toCause(change: Change, buses: string[]): Cause {
  const cause: Cause = { type: `${change.kind}.${change.action}`, [change.kind]: change.id };
  if (change.kind === 'line' && buses.length > 0) [cause.from, cause.to] = buses;
  if (change.kind === 'generator' && buses.length > 0) cause.bus = buses[0];
  if (change.cause !== undefined) cause.cause = change.cause;
  return cause;
}
