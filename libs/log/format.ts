/** Of the records and checkpoints that this release writes. docs/releasing.md says when to raise it. */
export const FORMAT_VERSION = 1;
export const DEFAULT_PARTITIONS = 4;
