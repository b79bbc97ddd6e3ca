import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const TESTS = ['**/*.test.ts', 'test/**'];

/** Keeps a folder's source from importing what the architecture forbids it. */
function layer(folder, ...forbidden) {
  const patterns = forbidden.map((regex) => ({
    regex,
    message: `${folder}/ may not import this: see docs/architecture.md.`,
  }));
  return { files: [`${folder}/**/*.ts`], ignores: TESTS, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}
const ours = (...folders) => `^(\\.\\./)+(${folders.join('|')})/`;

export const typeChecked = {
  ignores: TESTS,
  extends: [tseslint.configs.recommendedTypeChecked],
  languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  rules: {
    '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
  },
};

export default tseslint.config(
  { ignores: ['.cache/', 'dist/', 'proto/generated/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['{agent,cli,compiler,controller,proto}/**/*.ts'],
    ...typeChecked,
  },
  layer('compiler', ours('agent', 'cli', 'controller', 'proto', 'test'), '^node:(fs|dns|child_process|http|https)'),
  layer('proto', ours('agent', 'cli', 'compiler', 'controller', 'test')),
  layer('agent', ours('cli', 'controller', 'test'), '^(\\.\\./)+compiler/(?!address-list/)', '^@nestjs/'),
  layer('controller', ours('agent', 'cli', 'test')),
  layer('cli', ours('test')),
);
