// The slow fault tests: `npm run test:faults`.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/faults/*.test.ts'], testTimeout: 300_000, hookTimeout: 300_000 },
});
