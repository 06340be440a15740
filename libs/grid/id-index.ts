import { fit, NONE } from '../graph/arrays/lists.js';

/** The value of an id such as `7`, or −1 for any other, `007` included. */
function plainNumber(id: string): number {
  if (id.length === 0 || id.length > 9 || (id[0] === '0' && id.length > 1)) return -1;
  let value = 0;
  for (let at = 0; at < id.length; at++) {
    const digit = id.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}

/** Slots by id. Most ids are row or bus numbers, which an array finds faster than a map, in less room. */
export class IdIndex {
  size = 0;
  private numbered = new Int32Array(0);
  private named = new Map<string, number>();

  /** The slot, or NONE. */
  get(id: string): number {
    const value = plainNumber(id);
    const slot = value >= 0 && value < this.numbered.length ? this.numbered[value] : NONE;
    return slot !== NONE || this.named.size === 0 ? slot : (this.named.get(id) ?? NONE);
  }

  copy(): IdIndex {
    const copy = new IdIndex();
    copy.size = this.size;
    copy.numbered = this.numbered.slice();
    copy.named = new Map(this.named);
    return copy;
  }

  /** The id must be new. */
  add(id: string, slot: number): void {
    const value = plainNumber(id);
    this.size++;
    // A few large numbers must not cost an array that reaches them.
    if (value >= 0 && value < 16 * this.size + 65_536) {
      if (value >= this.numbered.length) this.numbered = fit(this.numbered, value, NONE);
      this.numbered[value] = slot;
    } else {
      this.named.set(id, slot);
    }
  }

  /** The id must be present. */
  delete(id: string): void {
    this.size--;
    if (!this.named.delete(id)) this.numbered[plainNumber(id)] = NONE;
  }
}
