// A solved island, in whose own network outages are solved.
import { NONE } from '../../graph/arrays/lists.js';
import { doubles } from '../../graph/arrays/slab.js';
import { countControllers, FEW_RELEASES, isFirmlyHeld } from '../../powerflow/controllers.js';
import type { Controls } from '../../powerflow/controls.js';
import { acFlows, TieFlows } from '../../powerflow/flows.js';
import { placeOf } from '../../powerflow/network.js';
import type { Loss } from '../../powerflow/simd/change.js';
import type { Solution } from '../../powerflow/solve-island.js';
import { SUSPECT_VM, type Guess } from '../../powerflow/starts.js';
import { Variant } from '../../powerflow/variant.js';
import { LimitChecker, type Bounds, type LimitViolation } from '../../powerflow/violations.js';
import type { SolvedCheck } from './flow-summary.js';

export class BaseCase implements Guess {
  readonly variant: Variant;
  readonly checker: LimitChecker;
  readonly ties: TieFlows | undefined;
  private readonly flows: Float64Array;
  private readonly tieSlots: Set<number>;
  /** The nodes that have generators, or that one regulates. */
  private readonly controlNodes: Set<number>;

  constructor(
    readonly solution: Solution,
    readonly options: Controls,
    bounds: Bounds,
  ) {
    const { network, newton, dispatch } = solution;
    this.variant = new Variant(newton!, dispatch, options);
    this.checker = new LimitChecker(network, bounds);
    this.ties = network.ties.length > 0 ? new TieFlows(network) : undefined;
    this.flows = doubles(solution.flows.length);
    this.tieSlots = new Set(network.ties.map((line) => network.lines[line]));
    this.controlNodes = new Set(dispatch.units.flatMap(({ node, target }) => [node, target]));
  }

  vm(bus: number): number {
    return this.variant.vm[this.solution.network.nodeAt(bus)];
  }

  va(bus: number): number {
    return this.variant.va[this.solution.network.nodeAt(bus)];
  }

  /** Whether its nodes can show a loss: not if a tie opens. */
  keepsNodes({ opened }: Loss): boolean {
    return !opened.some((line) => this.tieSlots.has(line));
  }

  /** The grid must lack what is lost. */
  solve(loss: Loss, reference: number): (SolvedCheck & { isFirm: boolean }) | undefined {
    const { variant, checker, flows, ties } = this;
    const { network } = this.solution;
    const newton = this.solution.newton!;
    try {
      for (const line of loss.opened) variant.openLine(line);
      for (const bus of loss.gone) variant.dropBus(bus);
      const fixed = loss.reloaded.length > 0;
      const losesControl =
        loss.generators.length > 0 ||
        loss.gone.some((bus) => this.controlNodes.has(network.nodeAt(bus)));
      if (fixed || losesControl) variant.redispatch(reference, fixed);
      if (!variant.converge()) return undefined;
      acFlows(network, newton.voltage, flows);
      ties?.addTo(flows, variant.dispatch.outputs(newton), newton.vm);
      const check = checker.check(flows, newton.vm);
      if (check.minVm < SUSPECT_VM) return undefined;
      const { controllers } = variant.dispatch.voltage;
      const isFirm =
        isFirmlyHeld(countControllers(controllers)) &&
        controllers.every(({ releases }) => releases <= FEW_RELEASES);
      return { ...check, slackExcessMw: variant.dispatch.slackExcessMw(newton), isFirm };
    } finally {
      variant.undo();
    }
  }

  /** NaN for a line or bus that is not in this island. */
  valueOf({ kind, slot }: Pick<LimitViolation, 'kind' | 'slot'>): number {
    const { network, flows, vm } = this.solution;
    const place = placeOf(kind === 'overload' ? network.lines : network.buses, slot);
    if (place === NONE) return NaN;
    return kind === 'overload'
      ? this.checker.ratings.loading(flows, place, vm)
      : vm[network.nodeOfBus[place]];
  }
}
