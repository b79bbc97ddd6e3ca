import { hostname } from 'node:os';
import type { AddressInfo } from 'node:net';
import type { LoggerService } from '@nestjs/common';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { Logger } from 'pino';
import { formatEndpoint, parseEndpoint } from '../../proto/address.js';
import { AccessGuard, callerOf } from '../access/guard.js';
import { boundHost, isLoopback, listenFailure, reachableHosts } from '../addresses.js';
import { API_PREFIX } from '../api.js';
import { MAX_NAME_LENGTH } from '../api/common.js';
import type { Keys } from '../keys/keys.js';
import type { Settings } from '../settings.js';
import { withFewValues } from './body-size.js';
import { compress } from './compression.js';
import { ErrorFilter, refuseUrl } from './error-filter.js';
import { OpenApi } from './openapi.js';
import { specOf } from './route.js';
import { refuseRequest, REQUEST_TIMEOUT_MS } from './server-refusals.js';

const MAX_BODY_BYTES = 1024 * 1024;

function usesTls({ tls, listen }: Settings): boolean {
  return tls !== undefined || !isLoopback(listen.host);
}

function advertisedHosts({ advertise }: Settings): string[] {
  return advertise.map((text) => parseEndpoint(text, 0).host);
}

export async function createHttpAdapter(settings: Settings, keys: Keys): Promise<FastifyAdapter> {
  const options = {
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: REQUEST_TIMEOUT_MS,
    forceCloseConnections: true,
    frameworkErrors: refuseUrl,
    clientErrorHandler: refuseRequest,
    routerOptions: { maxParamLength: MAX_NAME_LENGTH * 9 },
  };
  if (!usesTls(settings)) return new FastifyAdapter(options);
  const hosts = [
    ...advertisedHosts(settings),
    ...reachableHosts(settings.listen),
    hostname(),
    'localhost',
    '127.0.0.1',
  ];
  return new FastifyAdapter({ ...options, https: settings.tls ?? (await keys.serverCertificate(hosts)) });
}

/** Must run before the application is initialised, which is when its routes are added. */
export function configureHttp(app: NestFastifyApplication, log: Logger): void {
  const guard = app.get(AccessGuard);
  const openApi = app.get(OpenApi);
  app.setGlobalPrefix(API_PREFIX, { exclude: ['healthz', 'readyz', 'metrics', '/', 'console', 'console/:name'] });
  app.useGlobalFilters(new ErrorFilter(log));
  app
    .getHttpAdapter()
    .getInstance()
    .addHook('onRoute', (route) => {
      const spec = specOf(route.config);
      if (spec?.bodyLimit) route.bodyLimit = spec.bodyLimit;
      if (spec && route.method !== 'HEAD') openApi.add(route.url, spec);
    })
    .addHook('onRequest', async (request, reply) => {
      void reply.headers({ 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' });
      await guard.admit(request);
    })
    .addHook('preParsing', async (request, _, body) =>
      specOf(request.routeOptions.config)?.bodyLimit ? withFewValues(body) : body,
    )
    .addHook('onSend', compress)
    .addHook('onResponse', async (request, { statusCode: status }) => {
      // The route's pattern, not the URL, in case someone puts a token there.
      const { method, ip: address, routeOptions } = request;
      const entry = { method, route: routeOptions.url, status, address, caller: callerOf(request)?.name };
      log[method === 'GET' && status < 400 ? 'debug' : 'info'](entry, 'request');
    });
}

/** Returns the URL at which this machine reaches the API. */
export async function listenHttp(app: NestFastifyApplication, settings: Settings): Promise<string> {
  const { listen } = settings;
  try {
    await app.listen(listen.port, listen.host ?? '::').catch((error: NodeJS.ErrnoException) => {
      if (listen.host !== undefined || error.code !== 'EAFNOSUPPORT') throw error;
      return app.listen(listen.port, '0.0.0.0');
    });
  } catch (error) {
    throw listenFailure(error, listen, '--listen');
  }
  const { port } = app.getHttpServer().address() as AddressInfo;
  // A certificate from elsewhere names the public host, and no local address.
  const host = (settings.tls && advertisedHosts(settings)[0]) ?? boundHost(listen) ?? '127.0.0.1';
  return `${usesTls(settings) ? 'https' : 'http'}://${formatEndpoint({ host, port })}`;
}

/** Nest's own messages, in our log. What stops a start is thrown and reported by the command. */
export function nestLogger(log: Logger): LoggerService {
  const at = (level: 'debug' | 'warn' | 'error') => (message: unknown) => log[level](String(message));
  return { log: at('debug'), warn: at('warn'), error: at('error') };
}
