export const NONE = -1;

type Growable = Int32Array | Uint8Array | Float64Array;

/** `array` itself if `index` fits, otherwise a longer copy whose new cells hold `fill`. */
export function fit<T extends Growable>(array: T, index: number, fill = 0): T {
  if (index < array.length) return array;
  const length = Math.max(16, index + 1, Math.ceil(array.length * 1.5));
  const longer = new (array.constructor as new (length: number) => T)(length);
  longer.set(array);
  if (fill !== 0) longer.fill(fill, array.length);
  return longer;
}

/** Doubly linked lists of small integers, each in at most one list. The caller keeps the heads. */
export class Lists {
  next = new Int32Array(0);
  private previous = new Int32Array(0);

  /** Returns the list's new head. */
  add(head: number, item: number): number {
    if (item >= this.next.length) {
      this.next = fit(this.next, item);
      this.previous = fit(this.previous, item);
    }
    this.next[item] = head;
    this.previous[item] = NONE;
    if (head !== NONE) this.previous[head] = item;
    return item;
  }

  /** Returns the list's new head. */
  remove(head: number, item: number): number {
    const after = this.next[item];
    const before = this.previous[item];
    if (after !== NONE) this.previous[after] = before;
    if (before === NONE) return after;
    this.next[before] = after;
    return head;
  }
}
