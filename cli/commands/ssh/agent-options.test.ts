import { expect, test } from 'vitest';
import { checkAgentOptions } from './agent-options.js';

test('options for an agent are read as the agent would read them', () => {
  for (const good of [undefined, ' --protect 10.0.0.0/8  --require-tables']) checkAgentOptions(good);
  expect(() => checkAgentOptions('--protekt 10.0.0.0/8')).toThrow(/unknown option '--protekt'.*--protect/);
  expect(() => checkAgentOptions('--protect office')).toThrow('Write an address');
  expect(() => checkAgentOptions('--table-dir $(id)')).toThrow('plain words');
});
