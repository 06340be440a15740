import type { MomentOptions, Studies } from '../history/schemas.js';
import type {
  PowerFlow,
  PowerFlowOptions,
  Security,
  SecurityOptions,
} from '../powerflow/schemas.js';
import type { AttackOptions, AttackResult } from '../research/attack/schemas.js';
import type {
  ContingenciesOptions,
  ContingenciesResult,
  EvaluateOptions,
  EvaluateResult,
  ExposuresOptions,
  ExposuresResult,
  MinCutOptions,
  MinCutResult,
  NeighbourhoodOptions,
  NeighbourhoodResult,
  PathOptions,
  PathResult,
} from '../studies/islanding/schemas.js';
import { Connection } from './connection.js';
import type { FaultsOptions, FaultsResult } from '../studies/faults/schemas.js';
import type { GridCheck } from '../formats/check/schemas.js';
import type { Remedies, RemediesOptions } from '../studies/remedies/schemas.js';
import type { PlanAnswer, PlanRequest } from '../formats/schedule/schemas.js';
import type {
  Cascade,
  CascadeOptions,
  CascadeRanking,
  CascadeRankingOptions,
} from '../studies/cascade/schemas.js';
import type { LiveList } from '../studies/security/live/list.js';
import type { RoundOptions, RoundPage } from '../studies/security/live/schemas.js';

/** With `seq` or `time` for a past state. */
type At<Options> = Options & MomentOptions;
/** With the `seq` of the state that it describes. */
type Answer<Result> = Promise<Result & { seq: number }>;

/** The studies, named as the library's functions are. A signal cancels one. */
export class StudyClient extends Connection {
  /** Runs a study, such as `contingencies` or `powerflow`, on the live state or a past one. */
  study<T>(name: string, options: object = {}, signal?: AbortSignal): Answer<T> {
    return this.post(name, 'json', JSON.stringify(options), signal);
  }

  /** How far the live studies have come. */
  studies(): Promise<Studies> {
    return this.get('studies');
  }

  /** The outages that would split an island, worst first. */
  contingencies(
    options?: At<ContingenciesOptions>,
    signal?: AbortSignal,
  ): Answer<ContingenciesResult> {
    return this.study('contingencies', options, signal);
  }

  /** What each contingency of a list would lose. */
  evaluateContingencies(
    options: At<EvaluateOptions>,
    signal?: AbortSignal,
  ): Answer<EvaluateResult> {
    return this.study('contingencies/evaluate', options, signal);
  }

  /** A page of the exposures that the live screening finds, worst first. */
  exposures(options?: At<ExposuresOptions>, signal?: AbortSignal): Answer<ExposuresResult> {
    return this.study('exposures', options, signal);
  }

  /** The breakers that clear a fault on each busbar and line, and the load lost. */
  faults(options?: At<FaultsOptions>, signal?: AbortSignal): Answer<FaultsResult> {
    return this.study('faults', options, signal);
  }

  /** What `gridwarden check` says of the running grid. */
  check(options?: MomentOptions, signal?: AbortSignal): Answer<GridCheck> {
    return this.study('check', options, signal);
  }

  /** The fewest lines whose loss parts two sets of buses. */
  minCut(options: At<MinCutOptions>, signal?: AbortSignal): Answer<MinCutResult> {
    return this.study('mincut', options, signal);
  }

  /** A shortest path, or the supply path of a bus. */
  shortestPath(options: At<PathOptions>, signal?: AbortSignal): Answer<PathResult> {
    return this.study('path', options, signal);
  }

  /** The buses within some hops of one. */
  neighbourhood(
    options: At<NeighbourhoodOptions>,
    signal?: AbortSignal,
  ): Answer<NeighbourhoodResult> {
    return this.study('neighbourhood', options, signal);
  }

  /** The power flow of every island. */
  powerFlow(options?: At<PowerFlowOptions>, signal?: AbortSignal): Answer<PowerFlow> {
    return this.study('powerflow', options, signal);
  }

  /** The AC power flow after each contingency. */
  security(options?: At<SecurityOptions>, signal?: AbortSignal): Answer<Security> {
    return this.study('security', options, signal);
  }

  /** A page of all that the latest live security round found, worst first. */
  round(options?: RoundOptions): Promise<RoundPage> {
    return this.get('security/round', options);
  }

  /** Replaces the user's contingencies in the live rounds. */
  replaceList(list: LiveList): Promise<{ contingencies: number }> {
    const headers = { 'content-type': 'application/json' };
    return this.json('security/list', { method: 'PUT', headers, body: JSON.stringify(list) });
  }

  /** What would end violations or restore load, now or after a contingency. */
  remedies(options?: At<RemediesOptions>, signal?: AbortSignal): Answer<Remedies> {
    return this.study('remedies', options, signal);
  }

  /** What follows from an initial loss, stage by stage. */
  cascade(options: At<CascadeOptions>, signal?: AbortSignal): Answer<Cascade> {
    return this.study('cascade', options, signal);
  }

  /** The contingencies that would finally cost the most load. */
  rankCascades(options?: At<CascadeRankingOptions>, signal?: AbortSignal): Answer<CascadeRanking> {
    return this.study('cascade/ranking', options, signal);
  }

  /** N-1 in each period of an outage schedule, and its conflicts. */
  plan(options: At<PlanRequest>, signal?: AbortSignal): Answer<PlanAnswer> {
    return this.study('plan', options, signal);
  }

  /** The loss of connectivity as buses are removed. */
  attack(options?: At<AttackOptions>, signal?: AbortSignal): Answer<AttackResult> {
    return this.study('attack', options, signal);
  }
}
