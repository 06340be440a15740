// The live AC N-1: every line of every solved island, again whenever its island changes.
import { fit } from '../../../graph/arrays/lists.js';
import type { Grid } from '../../../grid/grid.js';
import { limits } from '../../../grid/limits.js';
import { OutageStudy } from '../outage-study.js';
import type { IslandFlow } from '../../../powerflow/solve-island.js';
import type { Bounds } from '../../../powerflow/violations.js';
import { ContingencyQueue } from './contingency-queue.js';
import { ContingencyAlerts, type ListedRisks } from './contingency-alerts.js';
import type { LiveIsland, LiveIslands } from './islands.js';
import { isNormal, type KnownRisks } from './known-risks.js';
import { risksOf, type Finding } from './risks.js';

/** A smaller island is solved again when its turn comes, rather than kept. */
const KEPT_BUSES = 100;
/** How long an island may run before the next has its turn. */
const SLICE_MS = 20;
const HEADLINE_URGENCY = 1e6;

interface Pass {
  flow: IslandFlow;
  study: OutageStudy;
  queue: ContingencyQueue;
  normal: boolean;
}

/** First in, first out, passing over islands that have retired. */
class IslandQueue {
  private items: LiveIsland[] = [];
  private next = 0;
  private sweepAt = 1024;

  push(island: LiveIsland): void {
    if (this.items.push(island) < this.sweepAt) return;
    this.items = this.items.slice(this.next).filter(({ retired }) => !retired);
    this.next = 0;
    this.sweepAt = 1024 + 2 * this.items.length;
  }

  shift(): LiveIsland | undefined {
    while (this.items[this.next]?.retired) this.next++;
    return this.next < this.items.length ? this.items[this.next++] : undefined;
  }
}

export class RollingStudy {
  /** Line outages in all, and those solved since their island last changed. */
  total = 0;
  checked = 0;
  /** Islands that have changed take turns with those that await their first pass. */
  private readonly queues = [new IslandQueue(), new IslandQueue()];
  private slices = 0;
  private readonly passes = new Map<LiveIsland, Pass>();
  private readonly findings = new Map<number, Finding>();
  private readonly candidates: ContingencyAlerts;
  /** By line slot, on a clock that counts outages solved. */
  private checkedAt = new Float64Array(0);
  private clock = 0;
  private headlines = new Set<string>();
  private listed: (ListedRisks & { insecure: number; whole: boolean }) | undefined;

  constructor(
    private readonly grid: Grid,
    private readonly islands: LiveIslands,
    private readonly known: KnownRisks,
  ) {
    this.candidates = new ContingencyAlerts(grid, known);
  }

  admit(island: LiveIsland, flow: IslandFlow, former: Set<LiveIsland>): void {
    if (island.lineCount === 0) return;
    this.total += island.lineCount;
    if (flow.buses.length >= KEPT_BUSES) island.flow = flow;
    for (const { turn } of former) island.turn = Math.max(island.turn, turn);
    this.queues[former.size > 0 ? 0 : 1].push(island);
  }

  retire(island: LiveIsland): void {
    this.total -= island.lineCount;
    this.checked -= island.checked;
    this.passes.delete(island);
    this.listed = undefined;
  }

  /** Solves at least one outage, if any is left. */
  advance(seq: number, bounds: Bounds, budgetMs: number): void {
    const endMs = performance.now() + budgetMs;
    while (this.checked < this.total) {
      const queue = this.queues[this.slices++ % 2];
      const island = queue.shift();
      if (island === undefined) continue;
      const pass = this.passes.get(island) ?? this.begin(island, bounds);
      const sliceEndMs = Math.min(endMs, performance.now() + SLICE_MS);
      for (let solved = false; island.checked < island.lineCount;) {
        const line = pass.queue.take(island.turn++);
        if (line !== undefined) this.check(island, pass, line, seq, bounds);
        solved ||= line !== undefined;
        if (solved && performance.now() >= sliceEndMs) break;
      }
      if (island.checked < island.lineCount) {
        this.passes.set(island, pass);
        queue.push(island);
      } else this.passes.delete(island);
      if (performance.now() >= endMs) return;
    }
  }

  list(bounds: Bounds): ListedRisks & { insecure: number } {
    const { grid, findings } = this;
    const whole = this.checked === this.total;
    if (this.listed?.whole === whole) return this.listed;
    let insecure = 0;
    for (const [line, finding] of findings) {
      if (!finding.island.retired) insecure += Number(finding.risks.some(({ fading }) => !fading));
      else if (
        grid.lines.ids[line] !== finding.line ||
        !grid.conducts(line) ||
        !this.islands.at(grid.lines.bus(line))?.solved
      ) {
        findings.delete(line);
      }
    }
    this.listed = { ...this.candidates.list(findings.values(), bounds, whole), insecure, whole };
    this.headlines = this.candidates.headlines();
    return this.listed;
  }

  private begin(island: LiveIsland, bounds: Bounds): Pass {
    const { grid, islands } = this;
    const flow = island.flow ?? islands.solve([...islands.search.around([island.root])][0]);
    island.flow = undefined;
    this.checkedAt = fit(this.checkedAt, grid.lines.ids.length);
    const urgency = (line: number) => {
      const finding = this.findings.get(line);
      if (finding === undefined) return 0;
      const quoted = this.headlines.has(finding.line) ? HEADLINE_URGENCY : 0;
      return quoted + 1 + Math.max(0, finding.risks[0].severity);
    };
    // It starts from its own solution, or takes the same path to it as before, so it is solved.
    const solution = flow.solution!;
    return {
      flow,
      normal: isNormal(grid, flow.buses),
      study: new OutageStudy(grid, islands.search, flow, bounds),
      queue: new ContingencyQueue(
        solution,
        bounds.loading,
        urgency,
        (line) => this.checkedAt[line],
      ),
    };
  }

  private check(island: LiveIsland, pass: Pass, place: number, seq: number, bounds: Bounds): void {
    const { grid, findings } = this;
    const { flow, study } = pass;
    const line = flow.solution!.network.lines[place];
    const after = study.run({ lines: [line], buses: [], generators: [] });
    const earlier = findings.get(line);
    // A return to the normal state is no chatter: what the outages brought goes with them.
    const held = pass.normal && !earlier?.normal ? [] : earlier?.risks;
    const risks = risksOf(grid, line, after, flow.shortfallMw, held);
    this.known.learn(line, risks, pass.normal, bounds);
    if (risks.length > 0) {
      const worst = risks.slice(0, limits.violationsPerOutage);
      findings.set(line, {
        line: grid.lines.id(line),
        island,
        seq,
        normal: pass.normal,
        risks: worst,
      });
    } else findings.delete(line);
    if (earlier || risks.length > 0) this.listed = undefined;
    this.checkedAt[line] = ++this.clock;
    island.checked++;
    this.checked++;
  }
}
