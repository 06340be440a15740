import { studySource, type StudyResult } from '../../libs/alerts/study-result.js';
import { resolveThresholds, type Thresholds } from '../../libs/alerts/thresholds.js';
import { messageOf } from '../../libs/grid/errors.js';
import type { Grid } from '../../libs/grid/grid.js';
import type { CheckpointEntries } from '../../libs/log/ports.js';
import { piecesOf, recordOf } from '../../libs/rounds/pieces.js';
import { restoreGrid } from '../../libs/stages/saved-grid.js';
import { readEntry } from '../../libs/stages/saved-map.js';
import { LiveGrid } from '../../libs/studies/live-grid.js';
import type { PackedList } from '../../libs/studies/security/live/list.js';
import { isDrift, RecentChanges } from '../../libs/studies/security/live/recent-changes.js';
import { Rounds, type Solve } from '../../libs/studies/security/live/rounds.js';
import { FlowStudy } from '../../libs/studies/security/study.js';
import type { StudyFindings } from '../../libs/studies/study.js';
import { LiveAdvice } from './advice/live-advice.js';
import { applyOperation } from './operations.js';
import { ResultPublisher } from './result-publisher.js';
import { PacedTask } from './security-pace.js';
import type { Followed, FromThread } from './study-protocol.js';

type Task = 'flow' | 'security';

const STARTING: StudyFindings = {
  notices: [],
  partial: true,
  status: { state: 'starting', completeSeq: null, contingencies: 0, checked: 0, coverage: 0 },
};

/** A partition's power flow and security rounds, on a copy of their own, so that no other study delays them. */
export class SecurityReplica {
  private readonly grid: Grid;
  private studies!: { live: LiveGrid; flow: FlowStudy; recent: RecentChanges; rounds: Rounds };
  private thresholds: Thresholds;
  private list: PackedList | undefined;
  private settled = true;
  private closed = false;
  private readonly advice: LiveAdvice;
  private readonly publishers: Record<Task, ResultPublisher>;
  /** In the order in which they take up a new state. */
  private readonly tasks = [
    new PacedTask(
      () => this.isReady(),
      () => this.attempt('flow', () => this.solveFlow()),
      1,
    ),
    new PacedTask(
      () => this.isReady(),
      () => this.quickPass(),
      3,
    ),
    new PacedTask(
      () => this.isReady(),
      () => this.attempt('security', () => this.runRound()),
      0,
    ),
  ];

  constructor(
    private readonly partition: number,
    entries: CheckpointEntries,
    private seq: number,
    private readonly post: (message: FromThread) => void,
    private readonly solve: Solve,
  ) {
    this.grid = restoreGrid(entries);
    this.thresholds = resolveThresholds(readEntry(entries, 'thresholds'));
    this.list = readEntry(entries, 'list');
    const send = (result: StudyResult) =>
      post({ type: 'reply', partition, records: [recordOf('results', result)] });
    const publisherOf = (task: Task) =>
      new ResultPublisher(studySource(task, partition), this.grid, send);
    this.advice = new LiveAdvice({
      partition,
      grid: this.grid,
      state: () => (this.settled ? { seq: this.seq, thresholds: this.thresholds } : undefined),
      send,
      failed: (reason) => post({ type: 'failed', partition, seq: this.seq, reason }),
    });
    this.publishers = { flow: publisherOf('flow'), security: publisherOf('security') };
    this.startStudies();
    this.publish('security', seq, STARTING, true);
    this.wake();
  }

  follow(commands: Followed[]): void {
    for (const { operation, last, seq } of commands) {
      if (operation.type === 'report') continue;
      this.settled = last;
      this.seq = seq;
      this.studies.rounds.supersede(seq);
      if (operation.type === 'thresholds')
        this.thresholds = resolveThresholds(operation.thresholds);
      else if (operation.type === 'list') this.list = operation.list;
      else applyOperation(this.studies.live, operation);
      if (operation.type !== 'measurements') this.advice.switched();
      // A grid is being loaded, of which the empty one's round says nothing.
      if (operation.type === 'attributes' && seq === 0) this.publish('security', 0, STARTING, true);
      if (last) this.wake();
    }
  }

  /** Sends a gateway the latest round. */
  report(request: string): void {
    const { partition } = this;
    const pieces = piecesOf(JSON.stringify(this.studies.rounds.latest ?? null));
    const records = pieces.map((piece) =>
      recordOf('reports', { type: 'round', request, partition, ...piece }),
    );
    this.post({ type: 'reply', partition, records });
  }

  close(): void {
    this.closed = true;
    this.advice.close();
    for (const publisher of Object.values(this.publishers)) publisher.cancel();
  }

  private wake(): void {
    for (const task of this.tasks) task.wake();
  }

  private startStudies(): void {
    const { grid } = this;
    const live = new LiveGrid(grid);
    this.studies = {
      live,
      flow: live.attach((view) => new FlowStudy(view)),
      recent: live.attach(() => new RecentChanges(grid)),
      rounds: live.attach((view) => new Rounds(view, this.solve)),
    };
  }

  private isReady(): boolean {
    if (this.closed || !this.settled) return false;
    if (this.studies.live.outgrown) this.startStudies();
    this.studies.live.settle();
    this.studies.rounds.configure(this.thresholds, this.list);
    return true;
  }

  private solveFlow(): void {
    const { flow, recent } = this.studies;
    const changes = recent.take();
    this.publish('flow', this.seq, flow.solve(this.thresholds, changes), !isDrift(changes));
  }

  private async runRound(): Promise<void> {
    const { seq } = this;
    const { drift, ...findings } = await this.studies.rounds.run(seq);
    this.publish('security', seq, findings, !drift);
  }

  private async quickPass(): Promise<void> {
    const { seq, partition } = this;
    const { rounds } = this.studies;
    if (!rounds.wantsQuickPass) return;
    const startMs = performance.now();
    // The round that follows meets the same fault, and reports it.
    const notices = await rounds.quickPass(seq).catch(() => []);
    if (notices.length > 0) this.publish('security', seq, { notices, ahead: true }, true);
    const run = { study: 'quick-pass', incremental: 1, full: 0 };
    this.post({
      type: 'studied',
      partition,
      seq,
      run,
      seconds: (performance.now() - startMs) / 1000,
    });
  }

  private async attempt(study: Task, work: () => Promise<void> | void): Promise<void> {
    const { seq, partition } = this;
    const startMs = performance.now();
    try {
      await work();
      const run = { study, incremental: 0, full: 1 };
      this.post({
        type: 'studied',
        partition,
        seq,
        run,
        seconds: (performance.now() - startMs) / 1000,
      });
    } catch (error) {
      const reason = messageOf(error);
      const status = { state: 'failed', failed: reason, reason };
      this.post({ type: 'failed', partition, seq, reason });
      this.publish(study, seq, { notices: [], partial: true, status }, true);
    }
  }

  private publish(task: Task, seq: number, findings: StudyFindings, urgent: boolean): void {
    if (this.closed) return;
    this.publishers[task].publish(seq, findings, urgent);
    if (!findings.ahead && !findings.partial) this.advice.hear(task, findings.notices);
  }
}
