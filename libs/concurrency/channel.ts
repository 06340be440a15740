// The one protocol between threads. Each side has handlers, which the other notifies or calls.
import { messageOf } from '../grid/errors.js';

/** Only a call can be cancelled, so only a call brings a signal. */
export type Handlers<Side> = {
  [Name in keyof Side]: (input: never, signal: AbortSignal) => unknown;
};

type Input<Handler> = Handler extends (input: infer I, signal: AbortSignal) => unknown ? I : never;
type Output<Handler> = Handler extends (...args: never[]) => infer O ? Awaited<O> : never;
type Handler = (input: unknown, signal?: AbortSignal) => unknown;

type Message =
  | { type: 'notify'; name: string; input: unknown }
  | { type: 'call'; id: number; name: string; input: unknown }
  | { type: 'cancel'; id: number }
  | Answer;
type Answer =
  { type: 'result'; id: number; output: unknown } | { type: 'failure'; id: number; reason: string };

/** A `Worker`, or a `MessagePort`. */
interface Port {
  postMessage(message: Message): void;
  on(event: 'message', listener: (message: Message) => void): unknown;
}

/** Messages arrive in the order sent. `Remote` is the type of the other side's handlers. */
export class Channel<Remote extends Handlers<Remote>> {
  private calls = 0;
  private readonly outgoing = new Map<number, (answer: Answer) => void>();
  private readonly incoming = new Map<number, AbortController>();
  private closedBy: string | undefined;

  constructor(
    private readonly port: Port,
    private readonly handlers: object,
  ) {
    port.on('message', (message) => this.receive(message));
  }

  /** Expects no answer, so an error in the handler is an uncaught one on its side. */
  notify<Name extends keyof Remote & string>(name: Name, input: Input<Remote[Name]>): void {
    this.port.postMessage({ type: 'notify', name, input });
  }

  /** Rejects with the message of the handler's error. Aborting aborts the handler's signal, too. */
  async call<Name extends keyof Remote & string>(
    name: Name,
    input: Input<Remote[Name]>,
    signal?: AbortSignal,
  ): Promise<Output<Remote[Name]>> {
    signal?.throwIfAborted();
    if (this.closedBy !== undefined) throw new Error(this.closedBy);
    const id = this.calls++;
    this.port.postMessage({ type: 'call', id, name, input });
    let cancel!: () => void;
    const answer = await new Promise<Answer | undefined>((resolve) => {
      this.outgoing.set(id, resolve);
      signal?.addEventListener('abort', (cancel = () => resolve(undefined)));
    });
    this.outgoing.delete(id);
    signal?.removeEventListener('abort', cancel);
    if (answer === undefined) {
      this.port.postMessage({ type: 'cancel', id });
      throw signal!.reason;
    }
    if (answer.type === 'failure') throw new Error(answer.reason);
    return answer.output as Output<Remote[Name]>;
  }

  /** Fails the calls in flight and all later ones, and ignores what still arrives. */
  protected close(reason: string): void {
    this.closedBy ??= reason;
    for (const [id, settle] of this.outgoing) settle({ type: 'failure', id, reason });
    for (const controller of this.incoming.values()) controller.abort();
  }

  private receive(message: Message): void {
    if (this.closedBy !== undefined) return;
    if (message.type === 'notify') this.handle(message.name, message.input);
    else if (message.type === 'call') void this.answer(message.id, message.name, message.input);
    else if (message.type === 'cancel') this.incoming.get(message.id)?.abort();
    else this.outgoing.get(message.id)?.(message);
  }

  private handle(name: string, input: unknown, signal?: AbortSignal): unknown {
    return (this.handlers as Record<string, Handler>)[name](input, signal);
  }

  private async answer(id: number, name: string, input: unknown): Promise<void> {
    const controller = new AbortController();
    this.incoming.set(id, controller);
    try {
      const output = await this.handle(name, input, controller.signal);
      if (!controller.signal.aborted) this.port.postMessage({ type: 'result', id, output });
    } catch (error) {
      this.port.postMessage({ type: 'failure', id, reason: messageOf(error) });
    } finally {
      this.incoming.delete(id);
    }
  }
}
