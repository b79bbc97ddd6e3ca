import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const SLOW = '**/*.full.test.ts';
const shared = { testTimeout: 120_000, hookTimeout: 120_000, setupFiles: ['test/setup.ts'] };

/** Vitest starts with the largest files. These are small, and would be left to run alone at the end. */
const LONGEST = /\/(kills|applies|install|containers|rollback|random-policies)\.(full\.)?test\.ts$/;

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (LONGEST.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((one, other) => rank(one) - rank(other));
  }
}

export default defineConfig({
  test: {
    // Many tests wait for daemons and timers, so three keep two processors busy.
    maxWorkers: 3,
    sequence: { sequencer: LongestFirst },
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
