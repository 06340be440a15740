/**
 * The newest rules of admission. State is rebuilt by judging a log again, so whatever would judge a
 * stored event differently belongs to a new version, which applies from its `rules` record on.
 *
 * 1. Buses, lines and generators. A log without such a record has these rules.
 * 2. Loads, switches, the attributes marked `since: 2`, and aliases. DC links join regions for placement.
 *    Telemetry, CloudEvents, `timestamp` and `reason`. Updates are ordered by time, a fast clock
 *    blocks nothing, and an id is a duplicate only on the same type and element.
 */
export const RULES_VERSION = 2;
