import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import manifest from '../../package.json' with { type: 'json' };
import { CSRF_HEADER } from '../api.js';
import { errorBody } from '../api/common.js';
import type { RouteSpec } from './route.js';

/** Describes the routes as the server registers them, so it cannot fall behind. */
@Injectable()
export class OpenApi {
  private readonly routes: [url: string, spec: RouteSpec][] = [];

  add(url: string, spec: RouteSpec): void {
    this.routes.push([url, spec]);
  }

  document(): object {
    const paths: Record<string, Record<string, object>> = {};
    for (const [url, spec] of this.routes)
      (paths[url.replace(/:(\w+)/g, '{$1}')] ??= {})[spec.method.toLowerCase()] = operation(url, spec);
    return {
      openapi: '3.1.0',
      info: { title: 'Glacis', version: manifest.version },
      paths,
      components: {
        securitySchemes: {
          token: { type: 'http', scheme: 'bearer' },
          session: {
            type: 'apiKey',
            in: 'header',
            name: CSRF_HEADER,
            description: 'With the cookie from POST /session.',
          },
        },
        responses: { error: { description: 'A failure', content: json(errorBody, 'output') } },
      },
    };
  }
}

function operation(url: string, { method, role, summary, input, output, status }: RouteSpec): object {
  const query = input && method !== 'POST' ? schemaOf(input, 'input') : {};
  const content = typeof output === 'string' ? { [output]: {} } : output && json(output, 'output');
  return {
    summary,
    operationId:
      method.toLowerCase() +
      url
        .replace(/^\/$/, '/home')
        .replace('/api/v1', '')
        .replace(/\W+(\w)/g, (_, first: string) => first.toUpperCase()),
    'x-role': role,
    security: role === 'anyone' ? [] : [{ token: [] }, { session: [] }],
    parameters: [
      ...[...url.matchAll(/:(\w+)/g)].map(([, name]) => ({
        name,
        in: 'path',
        required: true,
        schema: { type: 'string' },
      })),
      ...Object.entries(query.properties ?? {}).map(([name, schema]) => ({
        name,
        in: 'query',
        required: query.required?.includes(name),
        schema,
      })),
    ],
    requestBody: input && method === 'POST' ? { required: true, content: json(input, 'input') } : undefined,
    responses: { [status]: { description: 'Done', content }, default: { $ref: '#/components/responses/error' } },
  };
}

function json(schema: z.ZodType, io: 'input' | 'output'): object {
  return { 'application/json': { schema: schemaOf(schema, io) } };
}

function schemaOf(
  schema: z.ZodType,
  io: 'input' | 'output',
): { properties?: Record<string, unknown>; required?: string[] } {
  // Later releases add fields to answers, so those must not be closed.
  const override = ({ jsonSchema }: { jsonSchema: { additionalProperties?: unknown } }): void => {
    if (io === 'output' && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
  };
  const converted = z.toJSONSchema(schema, { io, unrepresentable: 'any', override });
  delete converted.$schema;
  return converted;
}
