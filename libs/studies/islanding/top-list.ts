/** Keeps the first `limit` of all that it is offered, in the order of `compare`. */
export class TopList<T> {
  /** Once set, nothing that ranks after it can be kept. */
  last: T | undefined;
  private readonly items: T[] = [];

  constructor(
    private readonly limit: number,
    private readonly compare: (a: T, b: T) => number,
  ) {}

  offer(item: T): void {
    if (this.last !== undefined && this.compare(item, this.last) >= 0) return;
    if (this.items.push(item) >= 2 * this.limit) this.list();
  }

  list(): T[] {
    const { items, limit } = this;
    items.sort(this.compare);
    if (items.length >= limit) {
      items.length = limit;
      this.last = items[limit - 1];
    }
    return items;
  }
}
