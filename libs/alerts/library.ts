export type { AlertFilter } from './filter.js';
export { isKind, type AlertOfKind, type KindedAlert } from './kinds.js';
export type { Alert, Cause, EventResult, Report, StreamMessage, Summary } from './schemas.js';
export type { Thresholds } from './thresholds.js';
