import { randomUUID } from 'node:crypto';

/** Tells a monitor from all others, and its log from an earlier one of the same name. */
export interface Identity {
  name: string;
  logId: string;
}

/** Of a monitor in a folder or in memory, which its log's id alone tells from others. */
export const LOCAL_NAME = 'gridwarden';

export const newLogId = (): string => randomUUID().slice(0, 8);
