import type { FastifyReply } from 'fastify';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';

const CHUNK_CHARS = 128 * 1024;

async function* paced(pieces: Iterable<string>): AsyncGenerator<string> {
  let chunk = '';
  for (const piece of pieces) {
    if ((chunk += piece).length < CHUNK_CHARS) continue;
    yield chunk;
    chunk = '';
    await setImmediate();
  }
  yield chunk;
}

/** Sends a long answer bit by bit, and lets events through in between. */
export function sendPieces(
  reply: FastifyReply,
  pieces: Iterable<string>,
  type = 'application/json',
): FastifyReply {
  return reply
    .type(`${type}; charset=utf-8`)
    .send(Readable.from(paced(pieces), { objectMode: false }));
}
