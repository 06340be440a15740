// The library. docs/reference/library.md is its manual.
export * from './libs/alerts/library.js';
export * from './libs/client/library.js';
export * from './libs/formats/library.js';
export * from './libs/generators/library.js';
export * from './libs/history/replay/library.js';
export * from './libs/research/library.js';
export * from './libs/studies/centrality/library.js';
export * from './libs/studies/faults/library.js';
export * from './libs/studies/islanding/library.js';
export * from './libs/studies/security/library.js';
export * from './services/monitor/library.js';

export type { ElementEvent, GridEvent } from './libs/events/events.js';
export { FileError, InputError } from './libs/grid/errors.js';
export type { Graph } from './libs/grid/graphology.js';
export { limits } from './libs/grid/limits.js';
export type { History, Revised, Studies, WhatIf } from './libs/history/schemas.js';
export type { Config } from './libs/runtime/config.js';
export { readPoints } from './libs/formats/points/read.js';
export type { Point, Points, Reading, Rejection } from './libs/events/telemetry/schemas.js';
export * from './libs/studies/remedies/library.js';
export type { LiveList } from './libs/studies/security/live/list.js';
export type {
  LiveSecurity,
  RoundOptions,
  RoundPage,
  RoundRow,
} from './libs/studies/security/live/schemas.js';
export * from './libs/formats/schedule/library.js';
export * from './libs/studies/cascade/library.js';
export * from './libs/studies/plan/library.js';
