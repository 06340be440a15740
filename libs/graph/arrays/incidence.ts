import { fit, Lists, NONE } from './lists.js';

/**
 * Which terminals hang on which bus, changeable in constant time. A generator has one terminal,
 * numbered as itself; line `l` has terminals `2l` and `2l + 1`.
 *
 *     for (let t = incidence.first(bus); t !== NONE; t = incidence.next(t)) …
 */
export class Incidence {
  private buses = new Int32Array(0);
  private heads = new Int32Array(0);
  private readonly lists = new Lists();

  attach(terminal: number, bus: number): void {
    if (terminal >= this.buses.length) this.buses = fit(this.buses, terminal);
    if (bus >= this.heads.length) this.heads = fit(this.heads, bus, NONE);
    this.buses[terminal] = bus;
    this.heads[bus] = this.lists.add(this.heads[bus], terminal);
  }

  detach(terminal: number): void {
    const bus = this.buses[terminal];
    this.heads[bus] = this.lists.remove(this.heads[bus], terminal);
  }

  bus(terminal: number): number {
    return this.buses[terminal];
  }

  /** This and the next two are for a line's terminals only. */
  line(terminal: number): number {
    return terminal >> 1;
  }

  farBus(terminal: number): number {
    return this.buses[terminal ^ 1];
  }

  isFromEnd(terminal: number): boolean {
    return (terminal & 1) === 0;
  }

  first(bus: number): number {
    return bus < this.heads.length ? this.heads[bus] : NONE;
  }

  next(terminal: number): number {
    return this.lists.next[terminal];
  }
}
