/** Input is missing. Going on would give wrong numbers, so the service stops. */
export class GapError extends Error {
  constructor(missing: string) {
    super(
      `the log has a gap: ${missing}. Records have been lost; see docs/guides/administrator.md`,
    );
  }
}
