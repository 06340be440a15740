// Normally open lines and couplers to close, between two buses of one island.
import { NONE } from '../../../graph/arrays/lists.js';
import type { Change } from '../../../grid/change.js';
import { placeOf } from '../../../powerflow/network.js';
import { switched } from '../action.js';
import { remainingAfter } from '../sensitivity/linearisation.js';
import { isDisconnector, isNormallyOpen, type Candidate, type Survey } from './candidate.js';

/** Each estimate takes a solve, so only those with the largest first-order effect get one. */
const MOST_ESTIMATED = 60;

interface Closing {
  changes: Change[];
  /** Nodes of the network. */
  ends: number[];
  reactance: number;
  charging: number;
}

/** The electrical bus nearest to a node, and the open switches on the way. */
function reachBus(survey: Survey, start: number, skipped = NONE) {
  const { view } = survey;
  const { switches, buses } = view.source;
  const { terminals } = switches;
  const ways = new Map<number, number[]>([[start, []]]);
  for (const [node, way] of ways) {
    if (!buses.inService(node)) continue;
    if (view.busOf(node) !== NONE) return { bus: view.busOf(node), way };
    if (!survey.mayOperate(buses, node)) continue;
    for (let t = terminals.first(node); t !== NONE; t = terminals.next(t)) {
      const [slot, far] = [terminals.line(t), terminals.farBus(t)];
      if (slot === skipped || ways.has(far)) continue;
      if (switches.inService(slot)) ways.set(far, way);
      else if (isNormallyOpen(switches, slot) && survey.mayOperate(switches, slot))
        ways.set(far, [...way, slot]);
    }
  }
  return undefined;
}

function* closings(survey: Survey): Generator<Closing> {
  const { view, linear } = survey;
  const { lines, switches } = view.source;
  const { network } = linear;
  for (const table of [lines, switches]) {
    for (const slot of table.inOrder()) {
      const isLine = table === lines;
      const isOpen = isNormallyOpen(table, slot);
      const qualifies = isLine
        ? !view.grid.lines.inService(slot) && (isOpen || lines.inService(slot))
        : isOpen && !isDisconnector(table, slot);
      if (!qualifies || !survey.mayOperate(table, slot)) continue;
      const sides = table.places(slot).map((node) => reachBus(survey, node, isLine ? NONE : slot));
      if (sides.some((side) => !side || placeOf(network.buses, side.bus) === NONE)) continue;
      const ends = sides.map((side) => network.nodeAt(side!.bus));
      const way = [...new Set(sides.flatMap((side) => side!.way))];
      const breakers = way.filter((one) => !isDisconnector(switches, one));
      if (ends[0] === ends[1]) continue;
      // Disconnectors close first, while nothing flows.
      const changes = [...way.filter((one) => !breakers.includes(one)), ...breakers].map((one) =>
        switched(switches, one, 'restore'),
      );
      if (isOpen) changes.push(switched(table, slot, 'restore'));
      if (!isOpen && breakers.length === 0) continue;
      const [reactance, charging] = ['x', 'b'].map((name) => table.number(name, slot, 0));
      yield { changes, ends, reactance, charging };
    }
  }
}

/** The flow is the voltage across the gap over the link's reactance and the island's behind it. */
export function closingCandidates(survey: Survey): Candidate[] {
  const { linear, watches } = survey;
  const { vm, va } = linear.solution;
  const injections = ({ ends: [a, b], charging }: Closing, reactance: number) => {
    const [p, q] = [(va[a] - va[b]) / reactance, (vm[a] - vm[b]) / reactance];
    const powers = [-p, charging / 2 - q, p, charging / 2 + q];
    return [2 * a, 2 * a + 1, 2 * b, 2 * b + 1].map((at, k): [number, number] => [at, powers[k]]);
  };
  const estimateOf = (closing: Closing, behind: number) => {
    const powers = injections(closing, closing.reactance + behind);
    return remainingAfter(watches, (watch) => linear.effect(watch, powers));
  };
  return [...closings(survey)]
    .map((closing) => ({ closing, rough: estimateOf(closing, 1) }))
    .sort((a, b) => a.rough - b.rough)
    .slice(0, MOST_ESTIMATED)
    .map(({ closing }) => {
      const [a, b] = closing.ends;
      const x = linear.respond([
        [2 * a, 1],
        [2 * b, -1],
      ]);
      return { changes: closing.changes, estimate: estimateOf(closing, x[2 * a] - x[2 * b]) };
    });
}
