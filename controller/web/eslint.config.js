// A file of its own, so that linting the rest never loads React's rules.
import hooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import base, { typeChecked } from '../../eslint.config.js';

export default tseslint.config(...base, {
  ...typeChecked,
  files: ['**/*.{ts,tsx}'],
  plugins: { 'react-hooks': hooks },
  languageOptions: { ...typeChecked.languageOptions, globals: globals.browser },
  rules: {
    ...typeChecked.rules,
    'react-hooks/rules-of-hooks': 'error',
    'react-hooks/exhaustive-deps': 'error',
    'no-restricted-imports': ['error', { patterns: ['node:*', '@nestjs/*', '**/agent/**', '**/cli/**', '**/test/**'] }],
    'no-restricted-syntax': [
      'error',
      { selector: 'JSXAttribute[name.name="dangerouslySetInnerHTML"]', message: "Users' text stays text." },
    ],
  },
});
