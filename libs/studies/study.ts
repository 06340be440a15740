// What a live study must provide. docs/architecture.md says how to add one.
import type { StudyResult } from '../alerts/study-result.js';
import type { Thresholds } from '../alerts/thresholds.js';
import type { Change } from '../grid/change.js';
import type { ReportPart } from './centrality/report.js';

/**
 * How a study learns of changes. Every study hears `beforeChange` on the old grid and `afterChange`
 * on the new. None changes the grid, or computes anything here: it notes what is out of date.
 */
export interface GridObserver {
  /** Set to hear of the changes to nodes and switches, in `viewOf(grid).source`, in place of the view's. */
  readonly followsSwitches?: boolean;
  beforeChange(change: Change): void;
  /** `slot` is the element's, or was if it has been removed. */
  afterChange?(change: Change, slot: number): void;
  /** For each bus of a whole region that has just been installed, or is about to be dropped. */
  busMoved(bus: number): void;
  /** After the grid's own attributes, such as its base and its DC links, have been replaced. */
  attributesChanged?(): void;
}

export type StudyFindings = Omit<StudyResult, 'type' | 'source' | 'seq' | 'timeMs'>;

/** The state that a task is asked about. */
export interface StudyTurn {
  seq: number;
  thresholds: Thresholds;
  /** How long a sliced task may work. */
  budgetMs: number;
}

/** Work that raises alerts. It runs after any change, and returns all that it finds wrong now. */
export interface AlertTask {
  /** Names the source of its alerts, so it is stored and must not change. */
  name: string;
  /** Long work, which comes last in each turn and goes on until it no longer says `unfinished`. */
  sliced?: boolean;
  run(turn: StudyTurn): StudyFindings & { unfinished?: boolean };
}

/** One phase of a study, and how many of its parts were updated and how many redone. */
export interface StudyRun<Name extends string = string> {
  study: Name;
  incremental: number;
  full: number;
}

/** Work that gives numbers for every element, which are sent only when somebody asks. */
export interface ReportTask {
  run(onPhase: (run: StudyRun) => void): void;
  report(rowsPerPart: number): Iterable<ReportPart>;
}

/** A task leaves the grid as it found it: see `temporarily`. */
export interface LiveStudy extends GridObserver {
  readonly alertTasks?: AlertTask[];
  readonly reportTask?: ReportTask;
}
