/** The brokers through which a cluster can be reached: those that were given, and those it has named. */
export class Seeds {
  private static readonly byList = new WeakMap<string[], Seeds>();
  private named: string[] = [];
  private readonly failedAtMs = new Map<string, number>();

  private constructor(private readonly given: string[]) {}

  /** Shared, so that what one link learns spares the others the wait. */
  static of(given: string[]): Seeds {
    if (!Seeds.byList.has(given)) Seeds.byList.set(given, new Seeds(given));
    return Seeds.byList.get(given)!;
  }

  learn(addresses: string[]): void {
    // kafkajs cannot parse an IPv6 address in this form.
    this.named = addresses.filter((address) => address.split(':').length === 2);
  }

  failed(address: string): void {
    this.failedAtMs.set(address, performance.now());
  }

  /** Any that has never failed, or else the one that failed longest ago. */
  next(): string {
    const ranked = [...this.given, ...this.named].map((address) => ({
      address,
      rank: this.failedAtMs.get(address) ?? -Math.random(),
    }));
    return ranked.sort((a, b) => a.rank - b.rank)[0].address;
  }
}
