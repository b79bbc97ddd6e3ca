import { applyDecorators, createParamDecorator, HttpCode, RequestMapping, RequestMethod } from '@nestjs/common';
import type { ExecutionContext } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyRequest } from 'fastify';
import type { z } from 'zod';
import type { Role } from '../access/roles.js';
import { checked } from './input.js';

/** All that there is to say of a route. The guard, the checks on input and the OpenAPI document follow from it. */
export interface RouteSpec {
  readonly method: 'GET' | 'POST' | 'DELETE';
  /** The least role that may use it. */
  readonly role: Role | 'anyone';
  readonly summary: string;
  /** The body of a POST, or else the query. */
  readonly input?: z.ZodType;
  /** A schema, or the media type of an answer that is not JSON. */
  readonly output?: z.ZodType | string;
  readonly status: number;
  readonly bodyLimit?: number;
}

type Details = Partial<Pick<RouteSpec, 'input' | 'output' | 'status' | 'bodyLimit'>>;

/** Declares a route. One that is declared in any other way is closed to all. */
export function Route(
  line: `${RouteSpec['method']} /${string}`,
  role: RouteSpec['role'],
  summary: string,
  details: Details = {},
): MethodDecorator {
  const [method, path] = line.split(' ') as [RouteSpec['method'], string];
  const spec: RouteSpec = { method, role, summary, status: details.output ? 200 : 204, ...details };
  return applyDecorators(
    RequestMapping({ method: RequestMethod[method], path }),
    HttpCode(spec.status),
    RouteConfig({ spec }),
  );
}

export function specOf(config: object | undefined): RouteSpec | undefined {
  return (config as { spec?: RouteSpec } | undefined)?.spec;
}

/** The route's `input`, checked. */
export const Input = createParamDecorator((_: unknown, context: ExecutionContext) => {
  const { method, body, query, routeOptions } = context.switchToHttp().getRequest<FastifyRequest>();
  return checked(specOf(routeOptions.config)!.input!, method === 'POST' ? body : query);
});
