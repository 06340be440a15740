import { gridLimits } from './grid.js';

/** The limits of earlier releases, kept for their programs. */
export const formerLimits = {
  /** @deprecated Use `archiveFiles`, which holds for workbooks too */
  workbookParts: gridLimits.archiveFiles,
  /** @deprecated A round keeps every violation */
  violationsPerOutage: 50,
} as const;
