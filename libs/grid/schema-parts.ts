import { Type, type TInteger, type TUnsafe } from '@sinclair/typebox';

export const count = (description?: string): TInteger => Type.Integer({ minimum: 0, description });

/** A plain `enum`, which OpenAPI tools and the serialiser take better than a union of literals. */
export function oneOf<const T extends readonly string[]>(
  values: T,
  description?: string,
): TUnsafe<T[number]> {
  return Type.Unsafe({ type: 'string', enum: values, description });
}
