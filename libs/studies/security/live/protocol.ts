// What shards, study workers and gateways say to each other about rounds. None of it is stored.

/** One of the `count` parts of a text that is too long for a record. */
export interface Piece {
  index: number;
  count: number;
  text: string;
}

/** On the partition of `slices` that the worker has named. */
export type SliceMessage = { worker: string } & (
  | ({ type: 'job'; job: string } & Piece)
  | { type: 'slice'; job: string; ticket: string; index: number; count: number }
);

/** On `rounds`, which every shard's process follows. */
export type RoundMessage =
  | { type: 'worker'; worker: string; partition: number; threads: number; idle: boolean }
  | { type: 'left'; worker: string }
  | ({ type: 'solved'; ticket: string } & Piece)
  | { type: 'failed'; ticket: string; reason: string }
  | { type: 'wanted'; request: string; partitions: number[] };

/** On `reports`: a partition's latest round, as JSON. */
export type RoundReply = { type: 'round' } & Piece;
