export type { AlertFilter } from './filter.js';
export { isKind, type AlertOfKind, type KindedAlert } from './kinds.js';
export type { Alert, Cause, EventResult, Report, StreamMessage, Summary } from './schemas.js';
export type { LiveModel, Thresholds } from './thresholds.js';
export type {
  Incident,
  Incidents,
  JournalOptions,
  JournalPage,
  JournalRow,
  Note,
  OutageRow,
  Outages,
} from './incidents/schemas.js';
