// What a log that is restored from a backup takes over from the one that was backed up.

/** By topic and partition. Checkpoints and snapshots hold offsets, so records keep theirs. */
export type FirstOffsets = Record<string, number[] | undefined>;

export interface Origin {
  id: string;
  partitions: number;
  firstOffsets: FirstOffsets;
}

/** In the manifest of a restored log. */
export interface Restoration {
  firstOffsets?: FirstOffsets;
  /** Until the last record and checkpoint are in. */
  restoring?: boolean;
}

export const firstOffsetOf = (
  firstOffsets: FirstOffsets | undefined,
  topic: string,
  partition: number,
): number => firstOffsets?.[topic]?.[partition] ?? 0;

/** Of a record that takes up an offset which had none, such as a transaction's marker. No reader sees it. */
export const FILLER_TAG = 'filler:';

export const isNoFiller = ({ tag }: { tag?: string }): boolean => tag !== FILLER_TAG;
