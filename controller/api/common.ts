import { z } from 'zod';
import { readEntry } from '../../compiler/address-list/index.js';
import { MAX_PAGE_SIZE } from '../api.js';

export const MAX_NAME_LENGTH = 1000;
export const firewallName = z.string().min(1).max(MAX_NAME_LENGTH);

export const time = z.string().meta({ format: 'date-time' });
export const bigNumber = z.string().regex(/^\d+$/);
export const addressEntry = z.string().max(100).refine(readEntry, 'expected an address, a network or a range');
/** In seconds, up to ten years. */
export const lifetime = z
  .int()
  .min(1)
  .max(3660 * 86_400);
export const labels = z.record(z.string(), z.string());
export const selector = z
  .string()
  .max(1000)
  .regex(/^[^=,]+(=[^,]*)?(,[^=,]+(=[^,]*)?)*$/, 'expected LABEL or LABEL=VALUE, or several with commas')
  .describe('LABEL or LABEL=VALUE. Several, with commas between them, must all hold.');

export const diagnostics = z.array(
  z.object({ file: z.string(), line: z.number(), severity: z.enum(['error', 'warning', 'note']), message: z.string() }),
);

export const errorBody = z.object({
  error: z.object({ code: z.string(), message: z.string(), diagnostics: diagnostics.optional() }),
});

/** In a path or a query. */
export const wholeNumber = z
  .string()
  .regex(/^\d{1,15}$/, 'expected a whole number')
  .transform(Number);

const limit = wholeNumber.pipe(z.number().min(1).max(MAX_PAGE_SIZE)).default(200);
export const pageByName = z.strictObject({ limit, after: z.string().optional() });
export const pageByNumber = z.strictObject({ limit, after: wholeNumber.optional() });

export function page(item: z.ZodType): z.ZodType {
  return z.object({
    items: z.array(item),
    next: z.string().nullable().describe('Pass it as `after` for the next page.'),
  });
}
