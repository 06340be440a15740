import type { ChangedEntries, CheckpointEntries } from '../log/ports.js';

/** Brings the entries of a stage's last save up to date. */
export function saveInto(
  entries: CheckpointEntries,
  stage: { save(changed: ChangedEntries): void },
): CheckpointEntries {
  const changed: ChangedEntries = new Map();
  stage.save(changed);
  for (const [name, entry] of changed) {
    if (entry === null) entries.delete(name);
    else entries.set(name, entry);
  }
  return entries;
}
