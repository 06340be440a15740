import { Type } from '@sinclair/typebox';

/** An answer other than success, with a message that is meant for the client. */
export class HttpError extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

const errorSchema = Type.Object(
  { statusCode: Type.Integer(), error: Type.String(), message: Type.String() },
  { description: 'Refused; the message names the cause' },
);

export const errorResponses = { '4xx': errorSchema, '5xx': errorSchema };
