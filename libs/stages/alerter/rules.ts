// When a condition deserves an alert, how severe it is, and which figures it carries.
import { isDeepStrictEqual } from 'node:util';
import type { Condition } from '../../alerts/condition.js';
import type { Alert } from '../../alerts/schemas.js';
import type { Thresholds } from '../../alerts/thresholds.js';
import { connectivityLoss, toMegawatts, toWatts, type Totals } from '../../topology/totals.js';

/** The part of an alert that follows from the present state. */
export type Figures = Pick<
  Alert,
  | 'kind'
  | 'severity'
  | 'buses'
  | 'busCount'
  | 'areas'
  | 'loadMw'
  | 'unservedMw'
  | 'restoration'
  | 'switchRestoration'
  | 'loads'
  | 'loadCount'
  | 'strandedMw'
  | 'generationMw'
  | 'capacityMw'
  | 'energised'
  | 'scope'
  | 'connectivityLoss'
  | 'threshold'
  | 'regionOutages'
>;

/** A region with this share of the grid's connectivity would only repeat the grid's alert. */
const DOMINANT_SHARE = 0.9;

export function gridFigures(grid: Totals, thresholds: Thresholds): Figures | undefined {
  const loss = connectivityLoss(grid);
  if (loss <= thresholds.connectivityLoss) return undefined;
  return {
    kind: 'connectivity-loss',
    severity: loss >= thresholds.criticalLoss ? 'critical' : 'warning',
    buses: [],
    busCount: grid.buses,
    scope: 'grid',
    connectivityLoss: loss,
    threshold: thresholds.connectivityLoss,
  };
}

export function repeatsGrid(condition: Condition, grid: Totals, thresholds: Thresholds): boolean {
  return (
    condition.kind === 'connectivity-loss' &&
    condition.normalConnectivity > DOMINANT_SHARE * grid.normalConnectivity &&
    gridFigures(grid, thresholds) !== undefined
  );
}

export function conditionFigures(
  condition: Condition,
  grid: Totals,
  thresholds: Thresholds,
): Figures | undefined {
  const { kind, buses, busCount, areas } = condition;
  switch (condition.kind) {
    case 'islanding': {
      if (busCount < thresholds.islandingBuses) return undefined;
      const { loadMw, generationMw, capacityMw } = condition;
      const energised = grid.generators > 0 ? condition.energised : null;
      const fedFromOutside =
        energised === true && (capacityMw === 0 || condition.infeed !== undefined);
      const strandedWatts = fedFromOutside
        ? 0
        : toWatts(generationMw) - (energised ? toWatts(loadMw) : 0);
      const shortfallMw = energised === null || fedFromOutside ? 0 : loadMw - capacityMw;
      const critical =
        busCount >= thresholds.criticalBuses ||
        (shortfallMw > 0 && shortfallMw >= thresholds.criticalMw);
      const severity = critical ? 'critical' : 'warning';
      return {
        kind,
        severity,
        buses,
        busCount,
        areas,
        loadMw,
        generationMw,
        capacityMw,
        strandedMw: strandedWatts > 0 ? toMegawatts(strandedWatts) : undefined,
        energised,
      };
    }
    case 'supply-loss': {
      const { loadMw, loads, loadCount, restoration, switchRestoration } = condition;
      if (loadMw <= thresholds.supplyLossMw) return undefined;
      const severity = loadMw >= thresholds.criticalMw ? 'critical' : 'warning';
      return {
        kind,
        severity,
        buses,
        busCount,
        areas,
        loadMw,
        unservedMw: loadMw,
        loads,
        loadCount,
        restoration,
        switchRestoration,
      };
    }
    case 'connectivity-loss': {
      const loss = connectivityLoss(condition);
      if (loss <= thresholds.regionLoss) return undefined;
      return {
        kind,
        severity: 'warning',
        buses,
        busCount,
        areas,
        scope: 'region',
        connectivityLoss: loss,
        threshold: thresholds.regionLoss,
        regionOutages: condition.outages,
      };
    }
  }
}

/** Whether new figures are worth an update. A loss counts in the tenths of a percent that it is shown in. */
export function differ(shown: Figures, now: Figures): boolean {
  const tenths = (figures: Figures) => Math.round(1000 * figures.connectivityLoss!);
  if (shown.severity !== now.severity) return true;
  if (now.kind === 'connectivity-loss') {
    const regionChanged = shown.busCount !== now.busCount || shown.buses[0] !== now.buses[0];
    return (
      tenths(shown) !== tenths(now) ||
      shown.threshold !== now.threshold ||
      (now.scope === 'region' && regionChanged)
    );
  }
  return (
    shown.busCount !== now.busCount ||
    shown.loadMw !== now.loadMw ||
    shown.generationMw !== now.generationMw ||
    shown.capacityMw !== now.capacityMw ||
    shown.energised !== now.energised ||
    !isDeepStrictEqual(shown.restoration, now.restoration) ||
    !isDeepStrictEqual(shown.switchRestoration, now.switchRestoration) ||
    shown.loadCount !== now.loadCount ||
    !isDeepStrictEqual(shown.loads, now.loads) ||
    shown.buses.some((bus, index) => bus !== now.buses[index])
  );
}
