import type { Thresholds } from '../alerts/thresholds.js';
import { messageOf } from '../grid/errors.js';
import type { ReportPart } from './centrality/report.js';
import type { AlertTask, LiveStudy, ReportTask, StudyFindings, StudyRun } from './study.js';

/** A sliced task works this long at a time, then lets events and other partitions in. */
const SLICE_MS = 100;
/** After a long run of the report tasks, the alert tasks get as long to themselves, up to this. */
const LONGEST_REPORT_PAUSE_MS = 60_000;

export interface StudyListener {
  ran(run: StudyRun, seconds: number): void;
  failed(reason: string): void;
  found(task: string, findings: StudyFindings): void;
}

/** Decides which of the studies' tasks run in a turn, and keeps one's failure from the others. */
export class StudyScheduler {
  private readonly alertTasks: AlertTask[];
  private readonly reportTasks: ReportTask[];
  private readonly due = new Set<AlertTask>();
  private reportsDue = true;
  private reportsAfterMs = 0;

  constructor(
    studies: LiveStudy[],
    private readonly listener: StudyListener,
  ) {
    this.alertTasks = studies.flatMap((study) => study.alertTasks ?? []);
    this.reportTasks = studies.flatMap((study) => study.reportTask ?? []);
    this.invalidate();
  }

  /** The grid or the thresholds have changed. */
  invalidate(): void {
    for (const task of this.alertTasks) this.due.add(task);
    this.reportsDue = true;
  }

  /** Does one turn of work on the newest state, however many events led to it. Returns whether any is left. */
  work(seq: number, thresholds: Thresholds): boolean {
    const due = this.alertTasks.filter((task) => this.due.has(task));
    for (const task of due) if (!task.sliced) this.runAlertTask(task, seq, thresholds);
    if (this.reportsDue && performance.now() >= this.reportsAfterMs) this.updateReports();
    for (const task of due) if (task.sliced) this.runAlertTask(task, seq, thresholds);
    return this.reportsDue || this.due.size > 0;
  }

  /** Runs the report tasks now. Returns the reason if one fails. */
  updateReports(): string | undefined {
    this.reportsDue = false;
    const startMs = performance.now();
    const reasons = this.reportTasks.map((task) => this.runReportTask(task));
    const nowMs = performance.now();
    this.reportsAfterMs = nowMs + Math.min(LONGEST_REPORT_PAUSE_MS, nowMs - startMs);
    return reasons.find((reason) => reason !== undefined);
  }

  /** As of the last `updateReports`. Read it before the next change. */
  *report(rowsPerPart: number): Iterable<ReportPart> {
    for (const task of this.reportTasks) yield* task.report(rowsPerPart);
  }

  private runAlertTask(task: AlertTask, seq: number, thresholds: Thresholds): void {
    this.due.delete(task);
    const startMs = performance.now();
    let findings: StudyFindings;
    try {
      const { unfinished, ...found } = task.run({ seq, thresholds, budgetMs: SLICE_MS });
      if (unfinished) this.due.add(task);
      findings = found;
    } catch (error) {
      const reason = messageOf(error);
      this.listener.failed(reason);
      findings = { notices: [], partial: true, status: { failed: reason } };
    }
    this.listener.ran({ study: task.name, incremental: 0, full: 0 }, secondsSince(startMs));
    this.listener.found(task.name, findings);
  }

  private runReportTask(task: ReportTask): string | undefined {
    let startMs = performance.now();
    try {
      task.run((run) => {
        this.listener.ran(run, secondsSince(startMs));
        startMs = performance.now();
      });
      return undefined;
    } catch (error) {
      const reason = messageOf(error);
      this.listener.failed(reason);
      return reason;
    }
  }
}

const secondsSince = (startMs: number) => (performance.now() - startMs) / 1000;
