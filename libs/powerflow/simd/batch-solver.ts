// Solves many contingencies of one solved island, eight at a time, with the base case's factors.
// docs/methods.md describes the method. A lane's result does not depend on the other lanes.
import type { Controls } from '../controls.js';
import type { Network } from '../network.js';
import { TOLERANCE } from '../newton.js';
import type { Solution } from '../solve-island.js';
import { SUSPECT_VM } from '../starts.js';
import type { LimitCheck, LimitChecker } from '../violations.js';
import { ChangeReader, type Change, type ChargingLine, type Loss } from './change.js';
import { Compensation, MOST_CHANGES, type Border } from './compensation.js';
import { EarlyStop, type BaseValue } from './early-stop.js';
import { Kernel, LANES } from './kernel.js';
import { Lane } from './lane.js';
import { LimitScreen } from './limit-screen.js';
import { Mismatch } from './mismatch.js';
import { Paths } from './paths.js';
import { isFirm, switchAtLimits } from './reactive-limits.js';
import { Schedule } from './schedule.js';
import { takenBy } from './slack-curve.js';
import { Sweeps } from './sweeps.js';

export type BatchResult = (LimitCheck & { slackExcessMw: number }) | undefined;

/** Times the grid's `powerScale`, this mismatch leaves loadings and voltages good to about 1e-7. */
const ENOUGH = 1e-7;
/** By then the scalar solver would have been cheaper. */
const MOST_STEPS = 60;
/** Reactive limits are judged once the mismatch is this small, in per unit. */
const NEAR_SOLUTION = 1e-2;

interface Run {
  /** Its place among the changes. */
  index: number;
  steps: number;
  /** The largest mismatch after the first step. */
  firstMismatch: number;
  mayStopEarly: boolean;
}

export class BatchSolver {
  private readonly reader: ChangeReader;
  private readonly mismatch: Mismatch;
  private readonly sweeps: Sweeps;
  private readonly screen: LimitScreen;
  private readonly lanes: Lane[];
  private readonly scale: number;

  /**
   * Undefined for an island that the kernel cannot model, or where it cannot run. With `baseValue`,
   * a contingency that plainly breaks no limit is left early.
   */
  static create(
    solution: Solution,
    controls: Controls,
    checker: LimitChecker,
    baseValue?: BaseValue,
  ): BatchSolver | undefined {
    const { network, dispatch, newton } = solution;
    const shared = controls.distributedSlack ?? false;
    if (network.ties.some((line) => checker.ratings.lowest(line) < Infinity)) return undefined;
    if (shared && dispatch.slack.takers.some(({ unit }) => unit.mvarPerMw !== 0)) return undefined;
    const schedule = new Schedule(network, dispatch, newton!.voltage.slice(), shared);
    const followers = schedule.grouped.filter((one) => one !== one.group![0]);
    if (followers.length > MOST_CHANGES / 2) return undefined;
    const kernel = Kernel.create(bytesFor(solution));
    const earlyStop = baseValue && new EarlyStop(network, checker, baseValue);
    return kernel && new BatchSolver(kernel, schedule, controls, checker, earlyStop);
  }

  private constructor(
    kernel: Kernel,
    private readonly schedule: Schedule,
    private readonly controls: Controls,
    private readonly checker: LimitChecker,
    private readonly earlyStop: EarlyStop | undefined,
  ) {
    this.scale = powerScale(schedule.network, checker);
    const lu = schedule.factor();
    const mismatch = (this.mismatch = new Mismatch(kernel, schedule));
    const paths = new Paths(kernel, lu);
    const border = schedule.curve && borderOf(schedule, paths);
    this.reader = new ChangeReader(schedule);
    this.sweeps = new Sweeps(kernel, lu, mismatch.steps, mismatch.voltages, border?.column);
    this.screen = new LimitScreen(
      kernel,
      schedule.network,
      earlyStop?.checker ?? checker,
      this.reader,
    );
    this.lanes = Array.from({ length: LANES }, (_, lane) => {
      const steps = mismatch.steps.byteOffset + 4 * lane;
      const compensation = new Compensation(kernel, paths, steps, border);
      return new Lane(lane, schedule, mismatch, paths, compensation);
    });
  }

  /** The grid must lack what is lost. Undefined if the kernel declines it. */
  read(loss: Loss, charging: ChargingLine[] = []): Change | undefined {
    return this.reader.read(loss, charging);
  }

  /** A lane takes the next change as soon as it is free. One that it cannot solve gives undefined. */
  solve(changes: Change[]): BatchResult[] {
    const { lanes, mismatch, sweeps } = this;
    const results = new Array<BatchResult>(changes.length).fill(undefined);
    const runs = new Array<Run | undefined>(LANES).fill(undefined);
    let next = 0;
    for (;;) {
      for (const lane of lanes) {
        while (!runs[lane.index] && next < changes.length) {
          lane.start(changes[next]);
          if (!lane.overflowed)
            runs[lane.index] = {
              index: next,
              steps: 0,
              firstMismatch: Infinity,
              mayStopEarly: true,
            };
          next++;
        }
      }
      const busy = lanes.filter(({ index }) => runs[index]);
      if (busy.length === 0) return results;
      sweeps.forward();
      sweeps.slackSteps.fill(0);
      for (const lane of busy) sweeps.slackSteps[lane.index] = lane.compensate();
      sweeps.backward();
      mismatch.evaluate();
      for (const lane of busy) lane.amend();
      mismatch.measure();
      for (const lane of busy) {
        const run = runs[lane.index]!;
        const verdict = this.judge(lane, run);
        if (verdict === 'unfinished') continue;
        results[run.index] = verdict;
        runs[lane.index] = undefined;
      }
    }
  }

  private judge(lane: Lane, run: Run): BatchResult | 'unfinished' {
    const { sizes } = this.mismatch;
    const worst = Math.max(sizes[lane.index], Math.abs(lane.gap));
    if (!Number.isFinite(sizes[LANES + lane.index] + worst)) return undefined;
    if (++run.steps === 1) run.firstMismatch = Math.max(1, worst);
    if (run.steps > MOST_STEPS || worst > 10 * run.firstMismatch) return undefined;
    if (this.controls.reactiveLimits && worst < NEAR_SOLUTION) {
      const margins = { q: Math.max(TOLERANCE, worst), vm: Math.max(TOLERANCE, worst / 10) };
      const switching = switchAtLimits(lane, this.mismatch, margins);
      if (switching === 'doubtful' || lane.overflowed) return undefined;
      if (switching === 'switched') return 'unfinished';
    }
    const { earlyStop, scale } = this;
    if (worst < Math.max(TOLERANCE, ENOUGH * scale))
      return this.resultOf(lane, this.screenOf(lane)(this.checker));
    if (!run.mayStopEarly || !earlyStop?.isNear(worst / scale, sizes[LANES + lane.index] / scale))
      return 'unfinished';
    run.mayStopEarly = false;
    const check = this.screenOf(lane);
    if (!earlyStop.isHarmless(check(earlyStop.checker))) return 'unfinished';
    const result = this.resultOf(lane, check(this.checker));
    return result?.slackExcessMw === 0 ? result : 'unfinished';
  }

  private screenOf({ index, change }: Lane) {
    return this.screen.find(this.mismatch.voltages.byteOffset + 8 * index, change);
  }

  private resultOf(lane: Lane, check: LimitCheck): BatchResult {
    const { schedule } = this;
    if (check.minVm < SUSPECT_VM || !isFirm(lane, schedule)) return undefined;
    // The slack unit's output, counted from that in the base case.
    const surplus = (node: number): [number, number] => {
      const at = lane.touch(node);
      const { slot } = schedule.dispatch.slackUnits.find((unit) => unit.node === node)!;
      const share = at.schedule.shares.find((one) => one.slot === slot);
      const moved = share ? takenBy(share, lane.level) - takenBy(share, schedule.level) : 0;
      return [lane.surplusAt(at) + moved, 0];
    };
    return { ...check, slackExcessMw: schedule.dispatch.slackExcessMw({ surplus }) };
  }
}

/** The least rating or admittance of a node, up to 1 p.u. The smaller it is, the more a mismatch moves. */
function powerScale({ size, lines, own }: Network, { ratings }: LimitChecker): number {
  let scale = 1;
  for (let line = 0; line < lines.length; line++) scale = Math.min(scale, ratings.lowest(line));
  for (let node = 0; node < size; node++) {
    scale = Math.min(scale, Math.abs(own[2 * node]) + Math.abs(own[2 * node + 1]));
  }
  return scale;
}

function borderOf({ parts, references }: Schedule, paths: Paths): Border {
  let atReferences = 0;
  parts.forEach((part, node) => {
    if (references.has(node)) atReferences += part;
    else if (part > 0) paths.add(node, part, 0);
  });
  return { column: paths.solveWhole(), atReferences };
}

/** An upper bound, by node, by block of the factors, by line and by unit. */
function bytesFor({ network: { size, pattern, lines }, dispatch }: Solution): number {
  const arrays = 700 * size + 64 * pattern.column.length + 180 * lines.length;
  return 8192 + arrays + 32 * dispatch.units.length + LANES * Compensation.bytesFor(size);
}
