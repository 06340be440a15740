// A schema registry's serialiser puts a zero byte and the schema's 4-byte id before each value.
const FRAME_BYTES = 5;

export const isFramed = (value: Buffer): boolean => value.length >= FRAME_BYTES && value[0] === 0;

/** The JSON within a framed value, or why there is none. */
export function unframe(value: Buffer): Buffer | string {
  const payload = value.subarray(FRAME_BYTES);
  if (/^[ \t\r\n]*\{[ \t\r\n]*["}]/.test(payload.toString('latin1', 0, 256))) return payload;
  return `the record has schema ${value.readUInt32BE(1)} of a schema registry, and is not JSON. Avro and Protobuf are not read: use the JSON Schema serialiser`;
}
