// Connected components under line insertions and deletions (after Even and Shiloach, 1981).
// A deletion searches from both ends in step, and stops when the searches meet or one runs out,
// so it costs the shortest way round or the smaller side. An insertion relabels the smaller side.
// On case9241pegase a whole line event takes under 2 µs, and searching its island afresh 600 µs.
import type { Incidence } from '../arrays/incidence.js';
import { fit, NONE } from '../arrays/lists.js';

export interface Component {
  members: number;
}

export interface ComponentOwner<C extends Component> {
  create(): C;
  /** Brackets each relabelling, so that sums by component can follow. */
  beforeMove(buses: Int32Array): void;
  afterMove(buses: Int32Array): void;
}

/** One side of a search: a queue of buses, and the next terminal to look through. */
class Frontier {
  queue = new Int32Array(0);
  length = 0;
  done = 0;
  terminal = NONE;
  stamp = 0;
}

// Searches never overlap within a thread, so all share one set of scratch arrays.
const near = new Frontier();
const far = new Frontier();
let stamps = new Int32Array(0);
let lastStamp = 0;

enum Step {
  Going,
  Met,
  Exhausted,
}

export class Components<C extends Component> {
  /** By bus. */
  readonly of: (C | undefined)[] = [];
  private linked = new Uint8Array(0);

  constructor(
    private readonly lines: Incidence,
    private readonly owner: ComponentOwner<C>,
  ) {}

  /** Labels buses that have no component yet. No line may join them to labelled ones. */
  admit(buses: number[], isLinked: (line: number) => boolean): void {
    const { lines, of } = this;
    for (const bus of buses) {
      while (of.length <= bus) of.push(undefined);
      for (let t = lines.first(bus); t !== NONE; t = lines.next(t)) {
        if (lines.isFromEnd(t)) this.setLinked(lines.line(t), isLinked(lines.line(t)));
      }
    }
    for (const bus of buses) {
      if (of[bus] !== undefined) continue;
      const component = this.owner.create();
      this.flood(bus);
      component.members = near.length;
      for (let i = 0; i < near.length; i++) of[near.queue[i]] = component;
    }
  }

  /** Forgets a bus that is unlinked, or whose whole component is being forgotten. */
  dismiss(bus: number): void {
    const { lines } = this;
    for (let t = lines.first(bus); t !== NONE; t = lines.next(t))
      this.setLinked(lines.line(t), false);
    this.of[bus] = undefined;
  }

  /** The buses joined to `bus`. */
  around(bus: number): number[] {
    this.flood(bus);
    return Array.from(near.queue.subarray(0, near.length));
  }

  set(line: number, linked: boolean): void {
    if (linked === (line < this.linked.length && this.linked[line] === 1)) return;
    const a = this.lines.bus(2 * line);
    const b = this.lines.bus(2 * line + 1);
    if (linked) this.join(a, b);
    this.setLinked(line, linked);
    if (!linked && a !== b) this.split(a, b);
  }

  private setLinked(line: number, linked: boolean): void {
    if (line >= this.linked.length) this.linked = fit(this.linked, line);
    this.linked[line] = linked ? 1 : 0;
  }

  private join(a: number, b: number): void {
    const [first, second] = [this.of[a]!, this.of[b]!];
    if (first === second) return;
    const aMoves = first.members < second.members;
    this.flood(aMoves ? a : b);
    this.move(near, aMoves ? second : first);
  }

  private split(a: number, b: number): void {
    this.begin(near, a);
    this.begin(far, b);
    for (let side = near, other = far; ;) {
      const step = this.step(side, other.stamp);
      if (step === Step.Met) return;
      if (step === Step.Exhausted) return this.move(side, this.owner.create());
      other = side;
      side = side === near ? far : near;
    }
  }

  private flood(bus: number): void {
    this.begin(near, bus);
    const { lines, linked } = this;
    const { queue, stamp } = near;
    const seen = stamps;
    let length = 1;
    for (let done = 0; done < length; done++) {
      for (let t = lines.first(queue[done]); t !== NONE; t = lines.next(t)) {
        const next = lines.farBus(t);
        if (seen[next] === stamp || linked[lines.line(t)] !== 1) continue;
        seen[next] = stamp;
        queue[length++] = next;
      }
    }
    near.length = length;
  }

  private begin(side: Frontier, bus: number): void {
    const last = this.of.length - 1;
    side.queue = fit(side.queue, last);
    stamps = fit(stamps, last);
    if (side === near && lastStamp > 2 ** 30) stamps.fill((lastStamp = 0));
    side.stamp = stamps[bus] = ++lastStamp;
    side.queue[0] = bus;
    side.length = 1;
    side.done = 0;
    side.terminal = NONE;
  }

  /** Looks through one terminal, not one bus, so that a hub cannot outrun a leaf. */
  private step(side: Frontier, otherStamp: number): Step {
    const { lines } = this;
    let terminal = side.terminal;
    while (terminal === NONE) {
      if (side.done === side.length) return Step.Exhausted;
      terminal = lines.first(side.queue[side.done++]);
    }
    side.terminal = lines.next(terminal);
    if (this.linked[lines.line(terminal)] !== 1) return Step.Going;
    const bus = lines.farBus(terminal);
    if (stamps[bus] === otherStamp) return Step.Met;
    if (stamps[bus] !== side.stamp) {
      stamps[bus] = side.stamp;
      side.queue[side.length++] = bus;
    }
    return Step.Going;
  }

  private move(side: Frontier, to: C): void {
    const buses = side.queue.subarray(0, side.length);
    this.owner.beforeMove(buses);
    this.of[buses[0]]!.members -= buses.length;
    to.members += buses.length;
    for (let i = 0; i < buses.length; i++) this.of[buses[i]] = to;
    this.owner.afterMove(buses);
  }
}
