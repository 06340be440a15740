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
