import { Zones } from '../faults/zones.js';
import type { Scope } from './scope.js';
import { Screen } from './screen.js';
import { Split } from './split.js';
import { SupplyGraph } from './supply-graph.js';

/** One state of some regions, ready to give the loss of any contingency. */
export interface Screening {
  scope: Scope;
  /** Of electrical buses and lines. */
  screen: Screen;
  /** Of protection zones, on a node-breaker grid. */
  faults?: { zones: Zones; split: Split };
}

export function screening(scope: Scope, state?: number): Screening {
  const screen = new Screen(new SupplyGraph(scope, state));
  if (!scope.isNodeBreaker) return { scope, screen };
  const zones = new Zones(scope, state);
  return { scope, screen, faults: { zones, split: new Split(zones) } };
}
