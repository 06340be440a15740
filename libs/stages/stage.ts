import type { Messages } from './messages.js';
import type { ChangedEntries } from '../log/ports.js';

export interface Outbox {
  send<T extends keyof Messages>(topic: T, message: Messages[T], partition?: number): void;
}

/** A deterministic state machine: no clock, no randomness, no I/O. */
export interface Stage<Input> {
  /** `offset` is that of the record which held the input. */
  apply(input: Input, out: Outbox, offset: number): void;
  /** False in the middle of something that `save` could not capture. */
  readonly settled: boolean;
  /** Adds the entries that changed since the last call. A stage's constructor takes them back. */
  save(changed: ChangedEntries): void;
}
