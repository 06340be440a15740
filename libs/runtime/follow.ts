import { concatAll, concatMap, defer, lastValueFrom, repeat, takeWhile, tap } from 'rxjs';
import { unpack } from '../stages/codec.js';
import type { Messages } from '../stages/messages.js';
import type { Log } from '../log/ports.js';
import type { Running } from './runner.js';

const IDLE_MS = 60_000;

/** Hands over each message that reaches a topic from now on. */
export async function follow<T extends keyof Messages>(
  log: Log,
  topic: T,
  receive: (message: Messages[T]) => void,
  partition = 0,
): Promise<Running> {
  const reader = await log.read(topic, partition, 'end');
  let stopping = false;
  const messages = defer(() => reader.next(IDLE_MS)).pipe(
    repeat(),
    takeWhile(() => !stopping),
    concatAll(),
    concatMap((record) => unpack<Messages[T]>(record)),
    tap(receive),
  );
  const done = lastValueFrom(messages, { defaultValue: undefined })
    .then(() => {})
    .finally(() => reader.close());
  return {
    done,
    stop() {
      stopping = true;
      reader.close();
      return done;
    },
  };
}
