import type { Alert } from './schemas.js';

/** Something that a study or a watchdog finds wrong, already judged and put into words. */
export interface AlertCandidate {
  /** Unique within its source. The alert stands for as long as the key keeps appearing. */
  key: string;
  /** The alert is updated when this or the severity changes, so round the figures in it. */
  message: string;
  /** What to say when it no longer appears. */
  clearedMessage: string;
  figures: Pick<Alert, 'kind' | 'severity'> & Partial<Alert>;
  /** With it, an alert is restated only when the gauge says so, so its figures need no rounding. */
  gauge?: Gauge;
  /** Inside a deadband, so it raises nothing. It keeps a `standing` alert, or only a `steady` one. */
  keeps?: 'standing' | 'steady';
  /** The keys and subjects of the alerts that it has taken the place of. */
  covers?: string[];
}

/** An alert is steady while what it last said is still near enough. */
export interface Gauge {
  /** The present one, then any other that the alert may go on naming. */
  subjects: string[];
  /** Each figure, and the range in which the one last stated must lie. */
  figures: [value: number, least: number, most: number][];
}

/** Fields that a slower study adds to the alert of a key. They go when the alert is restated. */
export interface Addendum {
  key: string;
  fields: Partial<Alert>;
}

/** All that one source finds wrong now. It replaces that source's last result, and must fit a record. */
export interface StudyResult {
  /** This value and the key `notices` are those of the stored format. */
  type: 'bulletin';
  source: string;
  /** The state that it describes, or else the present. One older than the source's last is dropped. */
  seq?: number;
  timeMs: number;
  notices: AlertCandidate[];
  /** Set while the source has not yet looked everywhere: what it does not mention then stays. */
  partial?: boolean;
  /** By key: why an alert has gone, and the key of the notice that now covers it. */
  ended?: Record<string, { message?: string; mergedInto?: string }>;
  /** The key of the notice that counts what stands but is not listed. */
  overflow?: string;
  /** The keys that it counts. If they are too many to send, any that has not `ended` is one. */
  unlisted?: string[];
  /** A first look at a newer state. It only raises, and the whole results that it overtakes still count. */
  ahead?: boolean;
  /** If given, all that the result brings. One is dropped if its alert has been restated since `seq`. */
  addenda?: Addendum[];
  /** The buses whose flows are not known. Their alerts are held, unless they have `ended`. */
  unsolved?: string[] | 'all';
  /** Passed on to the gateways: how far a study has come, for instance. */
  status?: Record<string, unknown>;
}

/** The source of what the monitor finds wrong with itself. */
export const MONITOR_SOURCE = 'monitor';

export const studySource = (study: string, partition: number): string =>
  `study/${study}/${partition}`;

export function parseStudySource(source: string): { study: string; partition: number } | undefined {
  const [prefix, study, partition] = source.split('/');
  return prefix === 'study' ? { study, partition: Number(partition) } : undefined;
}
