import type { PipeTransform } from '@nestjs/common';
import type { z } from 'zod';
import type { Page } from '../api.js';
import { ApiError } from './errors.js';

/** Checks a body, query or parameter against its schema. */
export function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value ?? {});
  if (result.success) return result.data;
  const problems = result.error.issues.slice(0, 5).map(({ path, message }) => {
    return path.length > 0 ? `${path.join('.')}: ${message}` : message;
  });
  throw new ApiError(400, 'bad-request', problems.join('; ').slice(0, 2000));
}

export function valid<T>(schema: z.ZodType<T>): PipeTransform<unknown, T> {
  return { transform: (value) => checked(schema, value) };
}

export interface PageQuery<Cursor> {
  readonly limit: number;
  readonly after?: Cursor;
}

/** `rows` holds more than `limit` if another page follows. */
export function pageOf<T>(rows: T[], limit: number, cursorOf: (last: T) => string | number): Page<T> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit), next: last === undefined ? null : String(cursorOf(last)) };
}
