import type { PipeTransform } from '@nestjs/common';
import { z } from 'zod';
import { MAX_PAGE_SIZE, type Page } from '../api.js';
import { ApiError } from './errors.js';

export const MAX_NAME_LENGTH = 1000;
export const firewallName = z.string().min(1).max(MAX_NAME_LENGTH);

/** Checks a body, query or parameter against its schema. */
export function valid<T>(schema: z.ZodType<T>): PipeTransform<unknown, T> {
  return {
    transform(value) {
      const result = schema.safeParse(value ?? {});
      if (result.success) return result.data;
      const problems = result.error.issues.slice(0, 5).map(({ path, message }) => {
        return path.length > 0 ? `${path.join('.')}: ${message}` : message;
      });
      throw new ApiError(400, 'bad-request', problems.join('; ').slice(0, 2000));
    },
  };
}

export const wholeNumber = z
  .string()
  .regex(/^\d{1,15}$/, 'expected a whole number')
  .transform(Number);

const limit = wholeNumber.pipe(z.number().min(1).max(MAX_PAGE_SIZE)).default(200);

export const pageByName = z.strictObject({ limit, after: z.string().optional() });
export const pageByNumber = z.strictObject({ limit, after: wholeNumber.optional() });

export interface PageQuery<Cursor> {
  readonly limit: number;
  readonly after?: Cursor;
}

/** `rows` holds up to one more than `limit`, which shows that another page follows. */
export function pageOf<T>(rows: T[], limit: number, cursorOf: (last: T) => string | number): Page<T> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit), next: last === undefined ? null : String(cursorOf(last)) };
}
