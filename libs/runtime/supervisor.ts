import type { Running } from './runner.js';

/** Members that run and fail together. They stop in the reverse of the order in which they joined. */
export class Supervisor implements Running {
  readonly done: Promise<void>;
  private readonly members: Running[] = [];
  private readonly halt = new AbortController();
  private failure: { error: unknown } | undefined;

  constructor() {
    const halted = new Promise((resolve) => this.signal.addEventListener('abort', resolve));
    this.done = halted.then(() => this.stopMembers());
    // The owner may attach its handler a few turns later.
    this.done.catch(() => {});
  }

  /** Aborts when the supervisor begins to stop. */
  get signal(): AbortSignal {
    return this.halt.signal;
  }

  add<R extends Running>(member: R): R {
    member.done.catch((error: unknown) => this.fail(error));
    if (this.signal.aborted) member.stop().catch(() => {});
    else this.members.push(member);
    return member;
  }

  /** Adds a member that does nothing but need closing. */
  defer(close: () => Promise<void> | void): void {
    this.add({ done: Promise.resolve(), stop: async () => close() });
  }

  /** Does work now, and again until the supervisor stops. A turn is skipped while the last is going. */
  every(intervalMs: number, work: () => Promise<void> | void): void {
    let busy = false;
    const turn = async () => {
      if (busy || this.signal.aborted) return;
      busy = true;
      await work();
      busy = false;
    };
    const fail = (error: unknown) => this.signal.aborted || this.fail(error);
    const timer = setInterval(() => void turn().catch(fail), intervalMs);
    this.defer(() => clearInterval(timer));
    turn().catch(fail);
  }

  /** Runs a start-up. If it fails, what had started is stopped again. */
  async assemble(startUp: () => Promise<void>): Promise<this> {
    await startUp().catch((error: unknown) => this.fail(error));
    if (this.failure) await this.done;
    return this;
  }

  fail(error: unknown): void {
    this.failure ??= { error };
    this.halt.abort(error);
  }

  stop(): Promise<void> {
    this.halt.abort(new Error('the monitor is stopping'));
    return this.done;
  }

  private async stopMembers(): Promise<void> {
    for (const member of this.members.reverse()) {
      await member.stop().catch((error: unknown) => this.fail(error));
    }
    if (this.failure) throw this.failure.error;
  }
}
