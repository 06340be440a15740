import type { Command, Operation, StepHeader } from '../messages.js';
import type { Outbox } from '../stage.js';

/** The commands of one step. Each partition's newest is held back, to be marked if it is the last. */
export class Dispatch {
  private readonly held = new Map<number, Command>();

  constructor(
    private readonly out: Outbox,
    private readonly at: Pick<StepHeader, 'step' | 'seq' | 'arrivalMs'>,
  ) {}

  get partitions(): number[] {
    return [...this.held.keys()];
  }

  send(partition: number, operation: Operation): void {
    const before = this.held.get(partition);
    if (before) this.out.send('commands', before, partition);
    const { step, seq } = this.at;
    const index = before ? before.index + 1 : 0;
    this.held.set(partition, { step, index, last: false, seq, operation });
  }

  /** Ends the step, and tells the alerter of it. */
  finish(
    account: Partial<Pick<StepHeader, 'event' | 'instruction' | 'partitions' | 'doubts'>> = {},
  ): void {
    for (const [partition, command] of this.held) {
      command.last = true;
      this.out.send('commands', command, partition);
    }
    const { step, seq, arrivalMs } = this.at;
    const { partitions = this.partitions, event, instruction, doubts } = account;
    this.out.send('results', {
      type: 'step',
      step,
      seq,
      arrivalMs,
      partitions,
      event,
      instruction,
      doubts,
    });
  }
}
