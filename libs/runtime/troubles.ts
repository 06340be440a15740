// What a stage that is alive cannot do, and how that is told.
import type { Logger } from 'pino';

export interface Trouble {
  kind: keyof typeof KINDS;
  reason: string;
}

interface Kind {
  severity: 'warning' | 'critical';
  /** Whether the summary is marked `stale` meanwhile. */
  stale: boolean;
  /** Whether each role gets an alert of its own. */
  byRole?: boolean;
  raised(subject: string, reason: string): string;
  cleared(subject: string): string;
}

const KINDS = {
  input: {
    severity: 'critical',
    stale: true,
    byRole: true,
    raised: (subject, reason) =>
      `${subject} cannot see its input, so the numbers may be out of date: ${reason}.`,
    cleared: (subject) => `${subject} sees its input again.`,
  },
  output: {
    severity: 'critical',
    stale: true,
    byRole: true,
    raised: (subject, reason) =>
      `${subject} cannot write, so the numbers may be out of date: ${reason}.`,
    cleared: (subject) => `${subject} writes again.`,
  },
  checkpoint: {
    severity: 'warning',
    stale: true,
    raised: (_, reason) =>
      `Checkpoints are not being kept, so webhooks and takeovers may wait: ${reason}.`,
    cleared: () => 'Checkpoints are being kept again.',
  },
  group: {
    severity: 'warning',
    stale: true,
    raised: (_, reason) =>
      `A stage cannot reach its consumer group, so no standby can take over: ${reason}.`,
    cleared: () => 'Every stage reaches its consumer group again.',
  },
  trim: {
    severity: 'warning',
    stale: false,
    raised: (_, reason) => `The log is not being trimmed: ${reason}.`,
    cleared: () => 'The log is being trimmed again.',
  },
  snapshots: {
    severity: 'warning',
    stale: false,
    raised: (_, reason) => `Snapshots are failing, so the log is not being shortened: ${reason}.`,
    cleared: () => 'Snapshots are being taken again.',
  },
  retention: {
    severity: 'warning',
    stale: false,
    raised: (_, reason) => `History is being kept for longer than --retain says: ${reason}.`,
    cleared: () => 'History is being dropped as --retain says again.',
  },
  partitions: {
    severity: 'warning',
    stale: false,
    raised: (_, reason) =>
      `Events may be judged out of order: ${reason}. They are copied to partition 0; have producers write there.`,
    cleared: () => 'Events are no longer arriving on added partitions.',
  },
} satisfies Record<string, Kind>;

export interface Told {
  key: string;
  severity: Kind['severity'];
  stale: boolean;
  message: string;
  clearedMessage: string;
}

/** Undefined for a kind that only a later release knows. */
export function tell({ kind, reason }: Trouble, stage: string): Told | undefined {
  const known = KINDS[kind] as Kind | undefined;
  if (!known) return undefined;
  const [role] = stage.split('-');
  const subject = role === 'shard' ? 'A shard' : `The ${role}`;
  return {
    key: known.byRole ? `${kind}/${role}` : kind,
    severity: known.severity,
    stale: known.stale,
    message: known.raised(subject, reason.replace(/\.$/, '')),
    clearedMessage: known.cleared(subject),
  };
}

/** Counted, not timed: a process that has itself been held up finds all its waits overdue, once. */
const LASTING_LOOKS = 3;

/** Keeps the troubles that last, and logs their beginnings and ends. */
export class TroubleWatch {
  lasting: Trouble[] = [];
  private looks = new Map<Trouble['kind'], number>();

  constructor(
    private readonly stage: string,
    private readonly logger: Logger,
  ) {}

  /** The first reason to mark the summary `stale`. */
  get stale(): string | undefined {
    return this.lasting.map((trouble) => tell(trouble, this.stage)!).find(({ stale }) => stale)
      ?.message;
  }

  /** Call once a second. */
  look(found: Trouble[]): void {
    const { stage, logger, lasting: before } = this;
    this.looks = new Map(found.map(({ kind }) => [kind, (this.looks.get(kind) ?? 0) + 1]));
    this.lasting = found.filter(({ kind }) => this.looks.get(kind)! >= LASTING_LOOKS);
    for (const trouble of this.lasting) {
      if (before.some(({ kind, reason }) => kind === trouble.kind && reason === trouble.reason))
        continue;
      logger.warn({ stage }, tell(trouble, stage)!.message);
    }
    for (const trouble of before) {
      if (!this.looks.has(trouble.kind))
        logger.info({ stage }, tell(trouble, stage)!.clearedMessage);
    }
  }
}

/** Times one wait after another. */
export class Wait {
  private sinceMs = Infinity;

  async on<T>(work: Promise<T>): Promise<T> {
    this.sinceMs = performance.now();
    try {
      return await work;
    } finally {
      this.sinceMs = Infinity;
    }
  }

  exceeds(durationMs: number): boolean {
    return performance.now() - this.sinceMs > durationMs;
  }
}

/** A trouble for each kind that has a reason. */
export function troublesOf(reasons: Partial<Record<Trouble['kind'], string | false>>): Trouble[] {
  return Object.entries(reasons).flatMap(([kind, reason]) =>
    reason ? [{ kind: kind as Trouble['kind'], reason }] : [],
  );
}
