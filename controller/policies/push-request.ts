import { z } from 'zod';
import { firewallName } from '../http/input.js';

const bytes = z.string().transform((text, context) => {
  const decoded = Buffer.from(text, 'base64');
  // Node skips what is not base64, which would turn a policy that was sent as plain text into noise.
  if (decoded.toString('base64') !== text.replace(/\s+/g, '')) context.addIssue('expected base64');
  return decoded;
});
const failure = z.strictObject({ error: z.string().max(2000) });
const name = z.string().max(4096);

export const pushRequest = z.strictObject({
  /** Names the file in diagnostics, and chooses its format. The controller never opens it. */
  path: name.min(1),
  content: bytes,
  externals: z
    .strictObject({
      files: z.record(name, z.union([bytes, failure])).default({}),
      names: z.record(name, z.union([z.array(z.string().max(64)), failure])).default({}),
    })
    .prefault({}),
  target: z.string().max(64).optional(),
  firewalls: z.array(firewallName).min(1).optional(),
  message: z.string().max(2000).default(''),
  /** Send a bundle again, under a new serial, to each agent that could not apply it or rolled it back. */
  retry: z.boolean().default(false),
});

export type PushRequest = z.output<typeof pushRequest>;
export type PushBody = z.input<typeof pushRequest>;
