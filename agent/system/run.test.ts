import { expect, it } from 'vitest';
import { runListing } from './run.js';

it.each([0, 1, 9, 10, 11, 5000])('a listing of %i bytes is whole, with room for 10', async (length) => {
  const text = 'x'.repeat(length);
  expect(await runListing(['printf', '%s', text], 10)).toBe(text);
});

it('a listing that fails is an error, whatever it has printed', async () => {
  await expect(runListing(['sh', '-c', 'echo half; echo broken >&2; exit 1'], 100)).rejects.toThrow('sh: broken');
});
