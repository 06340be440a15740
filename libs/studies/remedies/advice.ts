// The remedies that live alerts carry.
import type { Alert } from '../../alerts/schemas.js';
import { NONE } from '../../graph/arrays/lists.js';
import type { GridChunk } from '../../grid/chunk.js';
import { InputError } from '../../grid/errors.js';
import { Grid, type GridAttributes } from '../../grid/grid.js';
import { remedyLimits } from '../../grid/limits/remedies.js';
import type { Violation } from '../../powerflow/schemas.js';
import { Engine } from '../../topology/engine.js';
import type { OutageKind } from '../security/outage.js';
import type { SecuritySettings } from '../security/settings.js';
import { senseOf } from './goal.js';
import { SEARCHES } from './kinds.js';
import { remedies, type Focus } from './remedies.js';
import type { RemediesOptions } from './schemas.js';

/** A copy of some regions, as they were at `seq`. */
export interface Snapshot {
  seq: number;
  attributes: GridAttributes;
  chunks: GridChunk[];
  /** Those of the live N-1. */
  settings: SecuritySettings;
}

/** What one alert is about. */
export interface Subject {
  key: string;
  /** The id of a node in its region. */
  bus: string;
  /** Of a risk. */
  contingency?: Pick<RemediesOptions, OutageKind | 'fault'>;
}

const CARRIED = 3;
/** Keeps an alert small. A remedy with more is left to a request. */
const MOST_EVENTS = 40;

export class Advisor {
  /** The supply losses in the snapshot that a tie might end, the largest first. */
  readonly losses: Subject[];
  private readonly grid = new Grid();

  constructor(private readonly snapshot: Snapshot) {
    const { grid } = this;
    grid.attributes = snapshot.attributes;
    // The engine keys its conditions as the shard's did.
    const engine = new Engine(grid);
    for (const chunk of snapshot.chunks) engine.install(chunk);
    this.losses = engine
      .settle()
      .flatMap(({ key, condition }) => {
        if (condition?.kind !== 'supply-loss') return [];
        const order = Number(key.slice(key.indexOf(':') + 1));
        const bus = order < 0 ? NONE : grid.buses.order.indexOf(order);
        return bus === NONE || !grid.buses.inService(bus)
          ? []
          : { key, bus: grid.buses.id(bus), mw: condition.loadMw };
      })
      .sort((a, b) => b.mw - a.mw)
      .slice(0, remedyLimits.advisedAlerts);
  }

  /** A present state is held against permanent ratings, as its alerts are. */
  adviseOn({ key, bus, contingency }: Subject): NonNullable<Alert['advice']> {
    const { seq, settings } = this.snapshot;
    const isLoss = key.startsWith('supply-loss:');
    const options: RemediesOptions = {
      ...settings,
      ...(contingency ?? { rating: 'permanent' }),
      search: SEARCHES.filter((kind) => (kind === 'restoration') === isLoss),
      top: CARRIED,
    };
    // One alert stands for a whole sag.
    const isTarget = (one: Violation) =>
      one.line === undefined ? key.startsWith(`${senseOf(one)}:`) : key === `overload:${one.line}`;
    const focus: Focus = contingency ? { bus } : { bus, isTarget };
    try {
      const found = remedies(this.grid, options, focus);
      const carried = found.remedies.filter(({ events }) => events.length <= MOST_EVENTS);
      const isMoot = found.before.targets.length === 0 && !isLoss;
      return {
        seq,
        contingency: found.contingency,
        remedies: carried.map((remedy) => ({
          description: remedy.description,
          events: remedy.events,
          cures: remedy.cures,
          maxLoading: remedy.maxLoading,
          minVm: remedy.minVm,
          newViolations: remedy.newViolations.length,
          lostMw: remedy.lostMw,
          restoredMw: remedy.restoredMw,
          interruptedMw: remedy.interruptedMw,
        })),
        cutShort: found.search.cutShort || carried.length < found.remedies.length,
        ...(isMoot && { reason: 'the limit is not broken in this state' }),
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { seq, contingency: [], remedies: [], cutShort: false, reason: error.message };
    }
  }
}
