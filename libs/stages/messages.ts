// What the stages say to each other. These shapes are stored data: see docs/architecture.md.
//
// The router numbers everything that it passes on with a `step`: accepted events, which also get
// a `seq`, and control messages, which do not. Later stages drop any step that they have seen.
import type { PointOrder } from '../events/events.js';
import type { DoubtNews, Point, PointMapReport } from '../events/telemetry/schemas.js';
import type { Measurements } from '../grid/measurements.js';
import type { Change } from '../grid/change.js';
import type { Difference } from '../grid/difference.js';
import type { Finding } from '../alerts/condition.js';
import type { GridAttributes } from '../grid/grid.js';
import type { StudyResult } from '../alerts/study-result.js';
import type { ReportPart } from '../studies/centrality/report.js';
import type { Alert, Cause, EventResult, Summary } from '../alerts/schemas.js';
import type { GridChunk } from '../grid/chunk.js';
import type { Subscription } from '../alerts/subscription.js';
import type { Thresholds } from '../alerts/thresholds.js';
import type { Totals } from '../topology/totals.js';
import type { PackedList } from '../studies/security/live/list.js';
import type { RoundMessage, RoundReply, SliceMessage } from '../studies/security/live/protocol.js';

/** Which grid a log holds. */
export interface Edition {
  name: string;
  fingerprint: string;
  /** The fingerprints of the editions that it replaced. */
  former?: string[];
}

/** Reaches the alerter through the router. */
export type Instruction =
  | { type: 'configure'; thresholds: Thresholds }
  | { type: 'acknowledge'; alerts: string[]; by?: string; note?: string }
  | {
      type: 'shelve';
      alert: string;
      minutes: number;
      by?: string;
      reason?: string;
      subject?: boolean;
    }
  | { type: 'list'; list: PackedList }
  | { type: 'note'; id: string; element: string; text: string | null; by?: string }
  | { type: 'subscribe'; name: string; subscription: Subscription | null };

/**
 * On the `events` topic, beside the producers' events. `load` tells one attempt from another.
 * `section` is the stored name of a chunk, here, in commands and in checkpoints.
 */
export type Control =
  | { type: 'load-begin'; load: string; attributes: GridAttributes; revision?: true }
  | { type: 'load-section'; load: string; section: GridChunk }
  | { type: 'load-end'; load: string; edition: Edition }
  | ReportRequest
  | { type: 'sync' }
  /** From here on, events are judged by this version of the rules, unless a later one applies already. */
  | { type: 'rules'; version: number }
  | PointsPart
  /** How long the feed may be silent. */
  | { type: 'feed'; silenceSeconds?: number }
  /** Tells the router the time, when silence would change something. */
  | { type: 'tick' }
  | Instruction;

/** A point map comes in parts, and is in force from the last. */
export interface PointsPart {
  type: 'points';
  load: string;
  index: number;
  last: boolean;
  points: Point[];
}

/** Passes through every shard at one step, so that their answers describe the same moment. */
export interface ReportRequest {
  type: 'report';
  request: string;
  expiresMs: number;
}

export type Operation =
  | { type: 'attributes'; attributes: GridAttributes }
  | { type: 'thresholds'; thresholds: Thresholds }
  | { type: 'list'; list: PackedList }
  | { type: 'install'; section: GridChunk }
  | { type: 'drop'; bus: string }
  | { type: 'change'; change: Change }
  | { type: 'batch'; changes: Change[] }
  | ({ type: 'measurements' } & Measurements)
  | ReportRequest;

export interface Command {
  step: number;
  /** Its place among this partition's commands of the step. */
  index: number;
  last: boolean;
  seq: number;
  operation: Operation;
}

/** The router's account of a step, which tells the alerter whose results to wait for. */
export interface StepHeader {
  type: 'step';
  step: number;
  seq: number;
  partitions: number[];
  arrivalMs: number;
  event?: {
    id?: string;
    timeMs?: number;
    cause?: string;
    changes: Cause[];
    changeCount: number;
    scan?: true;
    order?: PointOrder;
  };
  doubts?: DoubtNews[];
  instruction?: Instruction;
}

export type StepResult =
  | StepHeader
  | { type: 'finding'; step: number; partition: number; finding: Finding }
  | { type: 'totals'; step: number; partition: number; totals: Totals };

export type Result = StepResult | StudyResult;

/** When a source last gave a result, and its status then. */
export type SourceStatus = Pick<StudyResult, 'source' | 'seq' | 'timeMs' | 'status'>;

/** The alerts of a step or of a study result, then a summary, which closes them. `tick` counts those. */
export type FeedItem =
  | { type: 'alert'; cursor: number; alert: Alert }
  | {
      type: 'summary';
      tick: number;
      step: number;
      summary: Summary;
      eventMs?: number;
      /** Those that an event concerned. */
      partitions?: number[];
      /** The source whose result this closes. The key is that of the stored format. */
      heard?: SourceStatus;
    };

export interface Receipt {
  ticket: string;
  /** The router's step and seq once it had handled the record. */
  step: number;
  seq: number;
  result?: EventResult;
  /** For a control message. */
  edition?: Edition;
  loading?: boolean;
  /** For the end of a revision. */
  difference?: Difference;
  /** The fingerprint of the point map in force. */
  points?: string;
  /** For the last part of a point map. */
  pointMap?: PointMapReport;
}

export interface DeadLetter {
  offset: number;
  time: string;
  reason: string;
  /** Cut short if long; the `events` topic has all of it at `offset`. */
  text: string;
}

export type ReportReply = { request: string; partition: number } & (
  | { type: 'part'; index: number; part: ReportPart }
  | { type: 'end'; seq: number; totals: Totals }
  | { type: 'failed'; reason: string }
  | RoundReply
);

/** A running stage's sign of life. */
export interface Heartbeat {
  stage: string;
  lagMs: number;
  /** From the router, while events are being rejected: the reason of the first of them. */
  rejecting?: string;
}

export interface Messages {
  pulses: Heartbeat;
  commands: Command;
  results: Result;
  alerts: FeedItem;
  receipts: Receipt;
  reports: ReportReply;
  slices: SliceMessage;
  rounds: RoundMessage;
  'dead-letters': DeadLetter;
}
