import { defineConfig } from 'vitest/config';

const SLOW = '**/*.full.test.ts';
const shared = { testTimeout: 120_000, hookTimeout: 120_000, setupFiles: ['test/setup.ts'] };

export default defineConfig({
  test: {
    // Many tests wait for daemons and timers, so three keep two processors busy.
    maxWorkers: 3,
    projects: [
      { test: { ...shared, name: 'quick', include: ['**/*.test.ts'], exclude: [SLOW, 'node_modules/**'] } },
      { test: { ...shared, name: 'full', include: [SLOW], exclude: ['node_modules/**'] } },
      {
        test: {
          ...shared,
          name: 'full-postgres',
          include: ['controller/**/*.test.ts'],
          // The first is about SQLite's files, and the others need no database.
          exclude: [
            'controller/start.test.ts',
            'controller/plans/access.test.ts',
            'controller/inspection/rule-lines.test.ts',
            'controller/web/**',
          ],
          setupFiles: [...shared.setupFiles, 'test/fleet/support/on-postgres.ts'],
        },
      },
    ],
  },
});
