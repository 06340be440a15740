import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../grid/errors.js';
import { DEFAULT_PARTITIONS, FORMAT_VERSION } from '../format.js';
import { newLogId } from '../identity.js';
import type { Restoration } from '../origin.js';
import { damageMessage } from './damage.js';
import { STORE_FILE } from './store.js';

const MANIFEST_FILE = 'manifest.json';
const DRAFT_FILE = `${MANIFEST_FILE}.new`;

export interface Manifest extends Restoration {
  format: number;
  partitions: number;
  /** Absent in format 1. */
  id?: string;
}

/** Undefined for a new folder, or one whose first start was interrupted. */
export function readManifest(folder: string, partitions?: number): Manifest | undefined {
  const has = (file: string) => existsSync(join(folder, file));
  if (!has(MANIFEST_FILE)) {
    if (!has(STORE_FILE) || has(DRAFT_FILE)) return undefined;
    throw new InputError(damageMessage(folder, `${MANIFEST_FILE} is missing`));
  }
  const manifest = parse(readFileSync(join(folder, MANIFEST_FILE), 'utf8'));
  if (manifest.format! > FORMAT_VERSION) {
    throw new InputError(
      `${folder} holds data of format ${manifest.format}, and this release reads format ${FORMAT_VERSION}; upgrade gridwarden`,
    );
  }
  if (![manifest.format, manifest.partitions].every((n) => Number.isInteger(n) && n! > 0)) {
    throw new InputError(damageMessage(folder, `${MANIFEST_FILE} is not gridwarden's`));
  }
  if (manifest.restoring) {
    throw new InputError(`the restore into ${folder} did not finish; empty it, and restore again`);
  }
  if (partitions !== undefined && partitions !== manifest.partitions) {
    throw new InputError(
      `${folder} was created with ${manifest.partitions} partitions, not ${partitions}; leave out --partitions, or choose another --data folder`,
    );
  }
  return manifest as Manifest;
}

function parse(text: string): Partial<Manifest> {
  try {
    return (JSON.parse(text) as Partial<Manifest> | null) ?? {};
  } catch {
    return {};
  }
}

/** Writes a manifest of this release's format, which takes effect with `adoptManifest`. */
export function draftManifest(folder: string, from: Partial<Manifest>): Manifest {
  const { partitions = DEFAULT_PARTITIONS, id = newLogId(), firstOffsets, restoring } = from;
  const manifest = { format: FORMAT_VERSION, partitions, id, firstOffsets, restoring };
  writeFileSync(join(folder, DRAFT_FILE), `${JSON.stringify(manifest)}\n`, { flush: true });
  return manifest;
}

/** Call once the store exists, so that a manifest without a store always means a loss. */
export function adoptManifest(folder: string): void {
  renameSync(join(folder, DRAFT_FILE), join(folder, MANIFEST_FILE));
}
