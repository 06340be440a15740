import type { Alert, Cause } from '../../alerts/schemas.js';
import type { StepHeader } from '../messages.js';
import type { Outbox } from '../stage.js';
import { nameChanges } from './sentences.js';

let latest = { timeMs: NaN, text: '' };

/** Remembers its last answer, since the events of one batch arrive at one time. */
export function iso(timeMs: number): string {
  if (timeMs !== latest.timeMs) latest = { timeMs, text: new Date(timeMs).toISOString() };
  return latest.text;
}

interface Account {
  /** What happened, as part of a sentence. */
  phrase: string;
  stamp: Pick<Alert, 'seq' | 'time' | 'eventId' | 'outages' | 'changes'>;
}

/** The step in which alerts change, and the members of its batch that bear on one of them. */
export class StepContext {
  private described: Account | undefined;

  constructor(
    readonly header: StepHeader,
    readonly outages: number,
    readonly out: Outbox,
    private readonly causes?: Cause[],
  ) {}

  /** Worked out once for all the alerts of a step, and not at all if it has none. */
  get account(): Account {
    return (this.described ??= this.describe());
  }

  narrowedTo(causes: Cause[] | undefined): StepContext {
    return causes ? new StepContext(this.header, this.outages, this.out, causes) : this;
  }

  private describe(): Account {
    const { header, outages, causes } = this;
    const { seq, arrivalMs, event, instruction } = header;
    const members = causes ?? event?.changes ?? [];
    // A batch's cause speaks for those of its members that give none.
    const changes = members.map((m) =>
      m.cause || !event?.cause ? m : { ...m, cause: event.cause },
    );
    const unnamed = event?.scan
      ? 'new measurements'
      : instruction
        ? 'a change of thresholds'
        : (event?.cause ?? 'the loaded grid');
    const time = iso(event?.timeMs ?? arrivalMs);
    return {
      phrase:
        changes.length > 0 ? nameChanges(changes, causes?.length ?? event?.changeCount) : unnamed,
      stamp: { seq, time, eventId: event?.id, outages, changes },
    };
  }
}
