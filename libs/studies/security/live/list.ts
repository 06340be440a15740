// The user's contingencies, as they travel through the log.
import { createHash } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '../../../grid/errors.js';
import { limits } from '../../../grid/limits.js';
import type { SecurityOptions } from '../../../powerflow/schemas.js';

/** Without `include`, the usual contingencies are studied beside the list. */
export type LiveList = Pick<SecurityOptions, 'include' | 'contingencies'>;

/** Compressed, so that a control room's whole list is one record and replaces the last at once. */
export type PackedList = { digest: string; gzip: string };

/** The source under which the gateways hear of it. */
export const LIST_SOURCE = 'contingency-list';

export function packList({ include, contingencies }: LiveList): PackedList {
  const json = JSON.stringify({ include, contingencies });
  const gzip = gzipSync(json).toString('base64');
  if (gzip.length > limits.liveListBytes) {
    throw new InputError(
      `the list takes ${gzip.length} bytes when compressed, and the limit is ${limits.liveListBytes}; shorten its names or remarks`,
    );
  }
  return { digest: createHash('sha256').update(json).digest('base64url').slice(0, 16), gzip };
}

export function unpackList(list: PackedList | undefined): LiveList {
  if (list === undefined) return {};
  return JSON.parse(gunzipSync(Buffer.from(list.gzip, 'base64')).toString()) as LiveList;
}
