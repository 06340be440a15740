// How a request that fails is answered.
import type { FastifyReply, FastifyRequest, FastifySchemaValidationError } from 'fastify';
import { STATUS_CODES } from 'node:http';
import { InputError, messageOf, quote } from '../../libs/grid/errors.js';
import { TIME_FORM } from '../../libs/events/schemas.js';
import { DroppedError, OversizeError, StorageError } from '../../libs/log/ports.js';
import { HttpError } from './http-error.js';

export function wordSchemaFault([fault]: FastifySchemaValidationError[], part: string): Error {
  const { additionalProperty, allowedValues } = fault.params;
  const field = fault.instancePath.slice(1) || `the ${part}`;
  if (additionalProperty !== undefined)
    return new Error(`unknown field ${quote(additionalProperty)} in ${field}`);
  if (fault.keyword === 'pattern' && field === 'time')
    return new Error(`time must be ${TIME_FORM}`);
  return new Error(
    `${field} ${Array.isArray(allowedValues) ? `must be one of ${allowedValues.join(', ')}` : fault.message}`,
  );
}

function toHttpError(error: unknown, request: FastifyRequest): HttpError | undefined {
  if (error instanceof HttpError) return error;
  if (error instanceof InputError) return new HttpError(400, error.message);
  if (error instanceof DroppedError) return new HttpError(410, error.message);
  if (error instanceof OversizeError) return new HttpError(413, error.message);
  if (error instanceof StorageError)
    return new HttpError(
      503,
      `the monitor cannot store anything, and is stopping: ${error.reason}`,
    );
  const { statusCode = 500 } = error as { statusCode?: number };
  if (statusCode === 413)
    return new HttpError(413, `the body is over ${request.routeOptions.bodyLimit} bytes`);
  return statusCode < 500 ? new HttpError(statusCode, messageOf(error)) : undefined;
}

export function answerFault(
  error: unknown,
  request: FastifyRequest,
  reply: FastifyReply,
): FastifyReply {
  const httpError = toHttpError(error, request);
  if (!httpError) request.log.error({ reason: messageOf(error) }, 'a request failed');
  const { statusCode, message } =
    httpError ?? new HttpError(500, 'the request failed; see the log');
  if (statusCode === 429 || statusCode === 503) reply.header('retry-after', 1);
  if (statusCode === 401) reply.header('www-authenticate', 'Bearer');
  return reply.code(statusCode).send({ statusCode, error: STATUS_CODES[statusCode], message });
}
