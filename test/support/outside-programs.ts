import { describe, it } from 'vitest';

/** A suite that needs outside programs. Without them it skips and says so, or fails in CI. */
export function describeUnless(lacking, name, suite) {
  if (!lacking) return describe(name, suite);
  const reason = `${lacking} not found; see "Testing" in docs/architecture.md`;
  return it(name, (context) => {
    if (process.env.CI) throw new Error(reason);
    console.warn(`Skipped "${name}": ${reason}`);
    context.skip(reason);
  });
}
