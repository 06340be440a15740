import type { Alert, Cause } from './schemas.js';

export type Restoration = NonNullable<Alert['restoration']>[number];

export type SwitchRestoration = NonNullable<Alert['switchRestoration']>[number];

/** What a sentence says of a condition where ids would mean little to an operator. */
export interface Words {
  /** Its buses, or the loads that stand for them. */
  subject?: string;
  /** The loads that it has cost, if they are not the subject. */
  loads?: string;
  /** The best tie to close. */
  tie?: { name: string; mw: number };
}

interface Buses {
  /** The ids of the first buses in order. */
  buses: string[];
  /** The first few again, with their names, for a sentence. */
  labels: string[];
  busCount: number;
  areas?: number[];
  words?: Words;
}

/** In-service buses that are apart from the main part of their normal island. */
export interface Islanding extends Buses {
  kind: 'islanding';
  loadMw: number;
  generationMw: number;
  capacityMw: number;
  energised: boolean;
  /** Where what energises it is not limited to `capacityMw`. */
  infeed?: 'external grid' | 'outside';
}

/** Normally served load in one unenergised island, at one bus that is out, or one load that is out. */
export interface SupplyLoss extends Buses {
  kind: 'supply-loss';
  loadMw: number;
  restoration: Restoration[];
  switchRestoration?: SwitchRestoration[];
  loads?: string[];
  loadCount?: number;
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
 * partition would work out alike; a load that is out has the complement of its own order.
 * `causes` are the members of a batch that bear on it.
 */
export type Finding = { key: string; causes?: Cause[] } & (
  { condition: Condition; fate?: undefined } | { condition?: undefined; fate: Fate }
);
