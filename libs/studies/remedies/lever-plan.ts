// How far to move which levers, in the linear model: one best move after another.
import type { Lever } from './levers.js';
import type { Watch } from './sensitivity/linearisation.js';

/** The levers of each direction that a move is chosen from, by each of two measures. */
const SHORTLIST = 5;
const BISECTIONS = 30;
/** A move that ends less than this share of what is left is not made. */
const LEAST_SHARE = 0.01;

/** Nor one that gives less for each MW than this share of what the first move gave. */
const LEAST_YIELD = 0.05;

export interface Method {
  /** Those that may go up. */
  levers: Lever[];
  /** Those that go down by as much. Without them a lever moves alone, either way. */
  balancing?: Lever[];
  mostLevers: number;
  /** 1 takes the move with the most relief for each MW; 2 prefers a larger one, so that few units move. */
  weightOfRelief: 1 | 2;
  /** How far inside the limits to aim. */
  margin: number;
}

export type Plan = Map<Lever, number>;
type Move = [lever: Lever, sign: number][];

const normOf = (excesses: number[]) => Math.hypot(...excesses.map((one) => Math.max(0, one)));

/** The least amount at which the sum of the squares of the excesses stops falling. */
function bestAmount(excesses: number[], slopes: number[], room: number): number {
  const falls = (amount: number) =>
    slopes.reduce((sum, slope, k) => sum + slope * Math.max(0, excesses[k] + amount * slope), 0) <
    0;
  const needs = slopes.map((slope, k) => (slope < 0 ? -excesses[k] / slope : 0));
  let [low, high] = [0, Math.min(room, Math.max(0, ...needs))];
  for (let k = 0; k < BISECTIONS; k++) {
    if (falls((low + high) / 2)) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  if (!(high > 1e-6)) return 0;
  // Three figures, rounded up, are what an operator would set.
  const unit = 10 ** Math.max(-4, Math.floor(Math.log10(high)) - 2);
  return Math.min(room, Math.ceil(high / unit) * unit);
}

function likelyMoves(
  { levers, balancing }: Method,
  slopeOf: (lever: Lever) => number,
  roomOf: (lever: Lever, sign: number) => number,
): Move[] {
  const usable = (from: Lever[], sign: number) =>
    from
      .filter((lever) => roomOf(lever, sign) > 1e-6)
      .map((lever) => ({ lever, gain: -sign * slopeOf(lever), room: roomOf(lever, sign) }))
      .sort((a, b) => b.gain - a.gain);
  const [ups, downs] = [usable(levers, 1), usable(balancing ?? levers, -1)];
  const shortlist = (own: typeof ups, others: typeof ups) => {
    const partner = balancing ? (others.at(0)?.gain ?? -Infinity) : 0;
    const helpful = own.filter(({ gain }) => gain + partner > 0);
    const reach = ({ gain, room }: (typeof ups)[0]) => (gain + partner) ** 2 * Math.min(room, 1e3);
    const largest = helpful.toSorted((a, b) => reach(b) - reach(a));
    return [...new Set([...helpful.slice(0, SHORTLIST), ...largest.slice(0, SHORTLIST)])];
  };
  const raised = shortlist(ups, downs).map(({ lever }): Move => [[lever, 1]]);
  const lowered = shortlist(downs, ups).map(({ lever }): Move => [[lever, -1]]);
  if (!balancing) return [...raised, ...lowered];
  return raised.flatMap((up) => lowered.map((down) => [...up, ...down]));
}

/** `given` holds each watch's excess before any lever moves. */
export function planLevers(method: Method, watches: Watch[], given: number[]): Plan {
  const plan: Plan = new Map();
  let excesses = given.map((excess) => excess + method.margin);
  const roomOf = (lever: Lever, sign: number) =>
    (sign > 0 ? lever.up : lever.down) - sign * (plan.get(lever) ?? 0);
  const known = new Map<Lever, number[]>();
  const effectsOf = (lever: Lever) =>
    known.get(lever) ??
    known
      .set(
        lever,
        watches.map((watch) => lever.effect(watch)),
      )
      .get(lever)!;
  const slopeOf = (lever: Lever) =>
    effectsOf(lever).reduce((sum, effect, k) => sum + effect * Math.max(0, excesses[k]), 0);
  let leastYield = 0;
  for (let moves = 0; moves < 3 * method.mostLevers; moves++) {
    const left = normOf(excesses);
    if (left < method.margin / 10) break;
    let best: { move: Move; amount: number; after: number[]; merit: number } | undefined;
    const isFull = plan.size >= method.mostLevers;
    const among = (levers: Lever[]) => (isFull ? levers.filter((one) => plan.has(one)) : levers);
    const balancing = method.balancing && among(method.balancing);
    const choice = { ...method, levers: among(method.levers), balancing };
    for (const move of likelyMoves(choice, slopeOf, roomOf)) {
      if (plan.size + move.filter(([lever]) => !plan.has(lever)).length > method.mostLevers)
        continue;
      const slopes = watches.map((_, k) =>
        move.reduce((sum, [lever, sign]) => sum + sign * effectsOf(lever)[k], 0),
      );
      const room = Math.min(...move.map(([lever, sign]) => roomOf(lever, sign)));
      const amount = bestAmount(excesses, slopes, room);
      const after = excesses.map((excess, k) => excess + amount * slopes[k]);
      const relief = left - normOf(after);
      const merit = relief ** method.weightOfRelief / amount;
      if (relief > Math.max(LEAST_SHARE * left, leastYield * amount) && merit > (best?.merit ?? 0))
        best = { move, amount, after, merit };
    }
    if (best === undefined) break;
    for (const [lever, sign] of best.move)
      plan.set(lever, (plan.get(lever) ?? 0) + sign * best.amount);
    if (method.balancing) leastYield ||= (LEAST_YIELD * (left - normOf(best.after))) / best.amount;
    excesses = best.after;
  }
  return plan;
}
