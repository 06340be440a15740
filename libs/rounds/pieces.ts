// Texts that are too long for one record.
import { limits } from '../grid/limits.js';
import type { NewRecord, Topic } from '../log/ports.js';
import type { Messages } from '../stages/messages.js';
import type { Piece } from '../studies/security/live/protocol.js';

/** JSON spends at most six bytes on a character. */
const PIECE_CHARS = Math.floor(limits.recordBytes / 6) - 1000;

export function piecesOf(text: string): Piece[] {
  const count = Math.max(1, Math.ceil(text.length / PIECE_CHARS));
  return Array.from({ length: count }, (_, index) => ({
    index,
    count,
    text: text.slice(index * PIECE_CHARS, (index + 1) * PIECE_CHARS),
  }));
}

export function recordOf<T extends Topic & keyof Messages>(
  topic: T,
  message: Messages[T],
  partition = 0,
): NewRecord {
  return { topic, partition, value: JSON.stringify(message) };
}

/** Pieces may come twice. */
export class Assembly {
  private readonly texts: string[] = [];
  private received = 0;

  /** Returns the whole, once it is. */
  add({ index, count, text }: Piece): string | undefined {
    if (this.texts[index] === undefined) this.received++;
    this.texts[index] = text;
    return this.received === count ? this.texts.join('') : undefined;
  }
}
