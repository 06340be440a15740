// `NAME.manifest`. Each process that starts appends an offer, and all take the first.
import { InputError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { DEFAULT_PARTITIONS, FORMAT_VERSION } from '../format.js';
import { newLogId } from '../identity.js';
import type { Origin, Restoration } from '../origin.js';
import type { KafkaLog } from './log.js';

export interface Manifest extends Restoration {
  format: number;
  partitions: number;
  /** Tells this log from an earlier one of the same name, whose checkpoints may still be about. */
  id: string;
  /** In an upgraded log, where format 1's events end. It rejected a schema registry's frames. */
  framedFrom?: number;
}

function parse(text: string): Partial<Manifest> {
  try {
    return (JSON.parse(text) as Partial<Manifest> | null) ?? {};
  } catch {
    return {};
  }
}

function supersedes(next: Partial<Manifest>, settled: Partial<Manifest>): boolean {
  if (next.id !== settled.id) return false;
  return next.format! > settled.format! || (settled.restoring === true && !next.restoring);
}

/** Appends a record, and returns the manifest that holds once it is in. An upgrade repeats the first's id. */
async function offer(log: KafkaLog, manifest: Manifest): Promise<Partial<Manifest>> {
  const value = JSON.stringify(manifest);
  await log.append([{ topic: 'manifest', partition: 0, value }]);
  const reader = await log.read('manifest', 0, 0);
  try {
    let settled: Partial<Manifest> | undefined;
    for (;;) {
      for (const record of await reader.next(limits.waitMs)) {
        const next = parse(record.value);
        if (!settled || supersedes(next, settled)) settled = next;
        if (record.value === value) return settled;
      }
    }
  } finally {
    reader.close();
  }
}

function check(manifest: Partial<Manifest>, name: string, partitions?: number): Manifest {
  if (!Number.isInteger(manifest.format)) {
    throw new InputError(`the topic ${name}.manifest is not gridwarden's; choose another --name`);
  }
  if (manifest.format! > FORMAT_VERSION) {
    throw new InputError(
      `the topics of ${name} hold data of format ${manifest.format}, and this release reads format ${FORMAT_VERSION}; upgrade gridwarden`,
    );
  }
  if (manifest.restoring) {
    throw new InputError(
      `the restore into ${name} has not finished; if it has failed, restore under another --name`,
    );
  }
  if (partitions !== undefined && partitions !== manifest.partitions) {
    throw new InputError(
      `${name} was created with ${manifest.partitions} partitions, not ${partitions}; leave out --partitions, or choose another --name`,
    );
  }
  return manifest as Manifest;
}

export async function settleManifest(
  log: KafkaLog,
  name: string,
  partitions?: number,
): Promise<Manifest> {
  const own = {
    format: FORMAT_VERSION,
    partitions: partitions ?? DEFAULT_PARTITIONS,
    id: newLogId(),
  };
  return check(await offer(log, own), name, partitions);
}

/** Takes a name that has no manifest. Until `restoring` is offered as false, no monitor starts on it. */
export async function offerOrigin(
  log: KafkaLog,
  name: string,
  origin: Origin,
  restoring: boolean,
): Promise<Manifest> {
  const own = { format: FORMAT_VERSION, ...origin, restoring };
  if ((await offer(log, own)).id === origin.id) return own;
  throw new InputError(`a monitor has started as ${name} meanwhile; restore under another --name`);
}

/** Marks a log of an earlier format as this release's. `eventsEnd` is where its events end now. */
export async function upgradeManifest(
  log: KafkaLog,
  name: string,
  former: Manifest,
  eventsEnd: number,
): Promise<Manifest> {
  const framedFrom = former.format === 1 ? eventsEnd : former.framedFrom;
  return check(await offer(log, { ...former, format: FORMAT_VERSION, framedFrom }), name);
}
