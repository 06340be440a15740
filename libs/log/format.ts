/** Of the records and checkpoints that this release writes. docs/releasing.md says when to raise it. */
export const FORMAT_VERSION = 2;
export const DEFAULT_PARTITIONS = 4;
