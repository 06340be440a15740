// Ways to split an electrical bus in two: one or two breakers, or a coupler after moving feeders.
import { oppositeOf } from '../../../graph/arrays/ends.js';
import { NONE } from '../../../graph/arrays/lists.js';
import type { Change } from '../../../grid/change.js';
import type { Grid } from '../../../grid/grid.js';
import { placeOf } from '../../../powerflow/network.js';
import { switched } from '../action.js';
import { remainingAfter } from '../sensitivity/linearisation.js';
import { isDisconnector, isNormallyOpen, type Candidate, type Survey } from './candidate.js';

/** Of one bus; a large station has thousands. */
const MOST_SPLITS = 600;

/** A feeder goes to the other busbar while the coupler is closed. */
interface Transfer {
  close: number;
  open: number;
}

function* subsets<T>(items: T[]): Generator<T[]> {
  for (const item of items) yield [item];
  for (let a = 0; a < items.length; a++)
    for (let b = a + 1; b < items.length; b++) yield [items[a], items[b]];
}

/** The nodes that stay with one, after some switches are flipped. */
function sideOf({ switches, buses }: Grid, start: number, flipped: number[]): Set<number> {
  const { terminals } = switches;
  const side = new Set([start]);
  for (const node of side) {
    for (let t = terminals.first(node); t !== NONE; t = terminals.next(t)) {
      const [slot, far] = [terminals.line(t), terminals.farBus(t)];
      if (switches.inService(slot) !== flipped.includes(slot) && buses.inService(far))
        side.add(far);
    }
  }
  return side;
}

/** Estimates the splits of one bus. One side's angle moves until nothing crosses to the other. */
class BusSplitter {
  private readonly nodes: number[];
  /** The ends of its lines, the node that each hangs on, and the answer to turning that end alone. */
  private readonly feeders: { end: number; node: number; answer?: Float64Array }[] = [];

  constructor(
    private readonly survey: Survey,
    bus: number,
  ) {
    const { view, linear } = survey;
    const { terminals } = view.source.lines;
    this.nodes = view.nodesOf(bus);
    for (const node of this.nodes) {
      for (let t = terminals.first(node); t !== NONE; t = terminals.next(t)) {
        const line = placeOf(linear.network.lines, terminals.line(t));
        if (line === NONE || linear.network.susceptance[line] === 0) continue;
        this.feeders.push({ end: 2 * line + (terminals.isFromEnd(t) ? 0 : 1), node });
      }
    }
  }

  *candidates(): Generator<Candidate> {
    const { survey, nodes, feeders } = this;
    const { source } = survey.view;
    const { switches } = source;
    if (feeders.length < 2) return;
    const inside = new Set(nodes);
    const all = [...new Set(nodes.flatMap((node) => switches.at(node)))].filter(
      (slot) =>
        switches.places(slot).every((node) => inside.has(node)) &&
        survey.mayOperate(switches, slot),
    );
    const breakers = all.filter(
      (slot) => switches.inService(slot) && !isDisconnector(switches, slot),
    );
    const seen = new Set<string>();
    const splitting = new Set<number>();
    for (const opened of subsets(breakers)) {
      if (opened.some((slot) => splitting.has(slot))) continue;
      const [from, to] = switches.places(opened[0]);
      const plain = sideOf(source, from, opened);
      if (plain.has(to)) continue;
      if (opened.length === 1) splitting.add(opened[0]);
      const transfers = opened.length === 1 ? this.transfersAcross(plain, all) : [];
      for (const moves of [[], ...subsets(transfers)]) {
        const flipped = [...opened, ...moves.flatMap(({ close, open }) => [close, open])];
        const side = sideOf(source, from, flipped);
        const moved = feeders.filter(({ node }) => side.has(node));
        if (side.has(to) || moved.length === 0 || moved.length === feeders.length) continue;
        const mw = this.injectionMw(side);
        const key = `${moved.map(({ end }) => end).join()} ${mw}`;
        if (seen.has(key) || this.strands(side, sideOf(source, to, flipped))) continue;
        if (seen.add(key).size > MOST_SPLITS) return;
        const changes: Change[] = moves.flatMap(({ close, open }) => [
          switched(switches, close, 'restore'),
          switched(switches, open, 'outage'),
        ]);
        changes.push(...opened.map((slot) => switched(switches, slot, 'outage')));
        yield { changes, estimate: this.estimate(moved, mw) };
      }
    }
  }

  /** Each is a bay with a closed disconnector to one side and an open one to the other. */
  private transfersAcross(side: Set<number>, operable: number[]): Transfer[] {
    const { switches, buses } = this.survey.view.source;
    const disconnectors = operable.filter((slot) => isDisconnector(switches, slot));
    const isBay = (node: number) => buses.text('nodeType', node) === 'node';
    const bayOf = (slot: number) => {
      const bays = switches.places(slot).filter(isBay);
      return bays.length === 1 ? bays[0] : NONE;
    };
    return disconnectors.flatMap((close) => {
      const [a, b] = switches.places(close);
      if (!isNormallyOpen(switches, close) || side.has(a) === side.has(b)) return [];
      const open = disconnectors.find(
        (slot) => switches.inService(slot) && bayOf(slot) !== NONE && bayOf(slot) === bayOf(close),
      );
      return open === undefined ? [] : { close, open };
    });
  }

  /** Whether a node would be on neither side. */
  private strands(one: Set<number>, other: Set<number>): boolean {
    return this.nodes.some((node) => !one.has(node) && !other.has(node));
  }

  private injectionMw(side: Set<number>): number {
    const { source } = this.survey.view;
    const { units } = this.survey.linear.solution;
    const fed = units.filter(({ slot }) => side.has(source.generators.bus(slot)));
    const mw = fed.reduce((sum, unit) => sum + unit.mw, 0);
    return this.nodes.reduce((net, node) => net - (side.has(node) ? source.loadMw(node) : 0), mw);
  }

  /** The injections that stand for turning one end of a line by a radian. */
  private turning(end: number): [number, number][] {
    const { linear } = this.survey;
    const [near, far] = [linear.flowSlopes(end), linear.flowSlopes(oppositeOf(end))];
    const powers = [near[0], near[4], far[2], far[6]];
    return linear.placesOf(end).map((at, k) => [at, -powers[k]]);
  }

  private estimate(moved: BusSplitter['feeders'], injectionMw: number): number {
    const { linear, watches } = this.survey;
    const answers = moved.map((one) => (one.answer ??= linear.respond(this.turning(one.end))));
    let crossing = -injectionMw / linear.network.baseMva;
    let slope = 0;
    for (const { end } of moved) {
      const slopes = linear.flowSlopes(end);
      crossing += linear.solution.flows[2 * end];
      slope += slopes[0];
      for (const answer of answers)
        linear.placesOf(end).forEach((at, k) => (slope += slopes[k] * answer[at]));
    }
    const injections = moved.flatMap(({ end }) => this.turning(end));
    return remainingAfter(watches, (watch) => {
      let change = linear.effect(watch, injections);
      for (const { end } of moved) {
        if (watch.end !== end && watch.end !== oppositeOf(end)) continue;
        const [slopes, k] = [linear.flowSlopes(watch.end), watch.end === end ? 0 : 2];
        change += watch.byFlow[0] * slopes[k] + watch.byFlow[1] * slopes[4 + k];
      }
      return (-crossing / slope) * change;
    });
  }
}

/** Of the buses at these nodes of the network. */
export function splitCandidates(survey: Survey, nodes: number[]): Candidate[] {
  if (!survey.view.source.hasSwitches) return [];
  const { buses, nodeOfBus } = survey.linear.network;
  const wanted = new Set(nodes);
  return [...buses]
    .filter((_, place) => wanted.has(nodeOfBus[place]))
    .flatMap((bus) => [...new BusSplitter(survey, bus).candidates()]);
}
