import { GapError } from '../../log/gap.js';
import type { StepResult } from '../messages.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { readEntry } from '../saved-map.js';

/** One partition's steps that the router has announced, or the shard has answered, but not both. */
interface Account {
  answeredUpTo: number;
  ahead: 'router' | 'shard';
  open: number[];
  /** How many at the front of `open` are closed. Shifting a long backlog would be slow. */
  closed: number;
}

interface State {
  step: number;
  accounts: Record<number, Account>;
}

/**
 * The router and each shard write their steps in order, repeats aside. So a step that is passed
 * over will never come, and the alerter would wait for it for ever.
 */
export class Continuity {
  private readonly state: State;

  constructor(entries: CheckpointEntries) {
    this.state = readEntry<State>(entries, 'continuity') ?? { step: 0, accounts: {} };
  }

  /** Throws at a gap. Returns whether this is the first sight of a step's header. */
  check(result: StepResult): boolean {
    const { state } = this;
    const { step } = result;
    if (result.type === 'totals' && step > this.account(result.partition).answeredUpTo) {
      this.account(result.partition).answeredUpTo = step;
      this.enter(result.partition, 'shard', step);
    }
    if (result.type !== 'step' || step <= state.step) return false;
    if (step > state.step + 1) throw new GapError(`step ${step} follows step ${state.step}`);
    state.step = step;
    for (const partition of result.partitions) this.enter(partition, 'router', step);
    return true;
  }

  save(changed: ChangedEntries): void {
    for (const account of Object.values(this.state.accounts)) {
      account.open.splice(0, account.closed);
      account.closed = 0;
    }
    changed.set('continuity', JSON.stringify(this.state));
  }

  private account(partition: number): Account {
    const { accounts } = this.state;
    return (accounts[partition] ??= { answeredUpTo: 0, ahead: 'router', open: [], closed: 0 });
  }

  private enter(partition: number, side: Account['ahead'], step: number): void {
    const account = this.account(partition);
    while (side !== account.ahead && account.closed < account.open.length) {
      const oldest = account.open[account.closed];
      const [announced, answered] = side === 'router' ? [step, oldest] : [oldest, step];
      if (announced < answered) {
        throw new GapError(
          `shard ${partition} has answered step ${answered}, but not ${announced}`,
        );
      }
      // An answer that nobody waits for is passed over.
      if (announced > answered && side === 'shard') return;
      account.closed++;
      if (announced === answered) return;
    }
    account.ahead = side;
    account.open.push(step);
  }
}
