import type { Instruction } from '../../libs/stages/messages.js';
import type { Gateway } from './gateway.js';

/** Writes an instruction to the log, which makes it durable, audited and the same on every gateway. */
export async function instruct(gateway: Gateway, instruction: Instruction): Promise<void> {
  await gateway.bounded('the request is unconfirmed; sending it again is safe', (signal) =>
    gateway.producer.control(instruction, signal),
  );
}
