import type { FastifyRequest } from 'fastify';

/** A token's name cannot be chosen by the caller, so it is always part of the record. */
export function signature(
  { caller: { name } }: FastifyRequest,
  claimed?: string,
): string | undefined {
  return name && claimed && claimed !== name ? `${claimed} (${name})` : (name ?? claimed);
}
