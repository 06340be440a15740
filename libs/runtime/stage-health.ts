import { limits } from '../grid/limits.js';
import { MONITOR_SOURCE, type AlertCandidate } from '../alerts/study-result.js';
import { studyResultRecord } from '../stages/codec.js';
import type { Supervisor } from './supervisor.js';
import { follow } from './follow.js';
import type { Heartbeat } from '../stages/messages.js';
import type { Storage, NewRecord } from '../log/ports.js';
import { tell, type Told, type Trouble } from './troubles.js';

export type StageHeartbeat = Heartbeat & { troubles?: Trouble[] };

export const HEARTBEAT_MS = 1000;

const SILENT_TICKS = limits.stageSilenceMs / HEARTBEAT_MS;
/** Processes start in any order, so a stage that has sent no heartbeat yet gets longer. */
const FIRST_TICKS = 3 * SILENT_TICKS;
const LAGGING_HEARTBEATS = 3;
const BUSY_MS = 1000;

interface Liveness {
  seen: boolean;
  /** Counted, not timed: a watcher that has itself been held up must not blame the others. */
  quietTicks: number;
  lateHeartbeats: number;
  lagMs: number;
  /** Kept while the stage is silent, since silence does not show that they have ended. */
  troubles?: Trouble[];
}

/** What the stages' heartbeats say of their health. */
export class StageHealth {
  private readonly stages = new Map<string, Liveness>();
  private rejecting: string | undefined;

  constructor(partitions: number) {
    const shards = Array.from({ length: partitions }, (_, partition) => `shard-${partition}`);
    for (const stage of ['router', ...shards, 'alerter']) {
      this.stages.set(stage, { seen: false, quietTicks: 0, lateHeartbeats: 0, lagMs: 0 });
    }
  }

  /** Whether there is a verdict on every stage. */
  get informed(): boolean {
    return [...this.stages].every(([stage, { seen }]) => seen || this.isSilent(stage));
  }

  /** Whether a shard that is at work has more than it can finish at once. */
  get shardsAreBusy(): boolean {
    return [...this.stages].some(
      ([stage, { lagMs }]) =>
        stage.startsWith('shard-') && lagMs >= BUSY_MS && !this.isSilent(stage),
    );
  }

  record({ stage, lagMs, rejecting, troubles }: StageHeartbeat): void {
    const liveness = this.stages.get(stage);
    if (liveness === undefined) return;
    // It must catch up by half before it counts as well again.
    const limitMs = limits.stageLagMs / (liveness.lateHeartbeats >= LAGGING_HEARTBEATS ? 2 : 1);
    const lateHeartbeats = lagMs >= limitMs ? liveness.lateHeartbeats + 1 : 0;
    this.stages.set(stage, { seen: true, quietTicks: 0, lateHeartbeats, lagMs, troubles });
    if (stage === 'router') this.rejecting = rejecting;
  }

  /** Call once in each `HEARTBEAT_MS`. */
  tick(): void {
    for (const liveness of this.stages.values()) liveness.quietTicks++;
  }

  isSilent(stage: string): boolean {
    const { seen, quietTicks } = this.stages.get(stage)!;
    return quietTicks > (seen ? SILENT_TICKS : FIRST_TICKS);
  }

  /** The gravest reason why the numbers may be behind the events, or cannot be kept up. */
  get stale(): string | undefined {
    const reasons = [
      ...this.troubles()
        .filter(({ stale }) => stale)
        .map(toCandidate),
      ...this.delays(),
    ];
    return (reasons.find(({ figures }) => figures.severity === 'critical') ?? reasons.at(0))
      ?.message;
  }

  candidates(): AlertCandidate[] {
    const found = [...this.delays(), ...this.troubles().map(toCandidate)];
    if (this.rejecting === undefined) return found;
    const message = `Events are being rejected; the first: ${this.rejecting}. The dead letters have each one.`;
    const well = `No event has been rejected for ${limits.rejectionWindowMs / 1000} s.`;
    return [...found, candidate('rejections', 'warning', message, well)];
  }

  /** Once each, however many stages share one. */
  private troubles(): Told[] {
    const byKey = new Map<string, Told>();
    for (const [stage, { troubles = [] }] of this.stages) {
      for (const trouble of troubles) {
        const told = tell(trouble, stage);
        if (told && !byKey.has(told.key)) byKey.set(told.key, told);
      }
    }
    return [...byKey.values()];
  }

  private delays(): AlertCandidate[] {
    return [...this.stages].flatMap(([stage, { lateHeartbeats }]) => {
      const name = stage.startsWith('shard-') ? `Shard ${stage.slice(6)}` : `The ${stage}`;
      const well = `${name} is keeping up again.`;
      if (this.isSilent(stage)) {
        const message = `${name} is silent, so the numbers may be out of date.`;
        return candidate(stage, 'critical', message, well);
      }
      if (lateHeartbeats < LAGGING_HEARTBEATS) return [];
      const message = `${name} lags by more than ${limits.stageLagMs / 1000} s.`;
      return candidate(stage, 'warning', message, well);
    });
  }
}

const toCandidate = ({ key, severity, message, clearedMessage }: Told) =>
  candidate(key, severity, message, clearedMessage);

function candidate(
  key: string,
  severity: 'warning' | 'critical',
  message: string,
  clearedMessage: string,
): AlertCandidate {
  return { key, message, clearedMessage, figures: { kind: 'monitor', severity } };
}

export function healthRecord(candidates: AlertCandidate[], timeMs: number): NewRecord {
  return studyResultRecord({
    type: 'bulletin',
    source: MONITOR_SOURCE,
    timeMs,
    notices: candidates,
  });
}

/** Keeps the stages' health current until the supervisor stops. */
export async function followHealth(
  { log, partitions }: Storage,
  supervisor: Supervisor,
): Promise<StageHealth> {
  const health = new StageHealth(partitions);
  supervisor.add(await follow(log, 'pulses', (heartbeat) => health.record(heartbeat)));
  supervisor.every(HEARTBEAT_MS, () => health.tick());
  return health;
}
