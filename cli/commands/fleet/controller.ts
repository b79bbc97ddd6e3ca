import { once } from 'node:events';
import { resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import { destination, pino, stdTimeFunctions } from 'pino';
import { shellWord } from '../../../compiler/formats/shell.js';
import { printable } from '../../../compiler/diagnostic.js';
import { defaultDataDir } from '../../../controller/data-directory.js';
import type { ListenAddress, Settings } from '../../../controller/settings.js';
import { startController, type RunningController } from '../../../controller/start.js';
import { parseEndpoint } from '../../../proto/address.js';
import { limitHeapGrowth } from '../../engine.js';
import { readAscii } from './connection.js';

export interface ControllerOptions {
  readonly dataDir?: string;
  readonly database?: string;
  readonly listen: string;
  readonly agentListen: string;
  readonly advertise?: string[];
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly compileTimeout: number;
  readonly certificateLifetime: number;
  readonly historyDays: number;
  readonly metricsRules: number;
  readonly rateLimit: number;
  readonly deliveries: number;
  readonly webhook?: string;
  readonly offlineAfter: number;
  readonly resetAdminToken?: boolean;
  readonly logLevel: string;
}

const MAX_COMPILE_SECONDS = 86_400;
const MIN_CERTIFICATE_SECONDS = 10;
const MAX_WAITING_LOG_BYTES = 1024 * 1024;

export async function runController(options: ControllerOptions): Promise<void> {
  limitHeapGrowth();
  const { advertise = [], compileTimeout, resetAdminToken = false } = options;
  for (const address of advertise) parseEndpoint(address, 0);
  if (compileTimeout > MAX_COMPILE_SECONDS) throw new Error('--compile-timeout can be a day at most');
  if (options.historyDays < 1 || options.rateLimit < 1 || options.deliveries < 1)
    throw new Error('--history-days, --rate-limit and --deliveries must be at least 1');
  if (options.certificateLifetime < MIN_CERTIFICATE_SECONDS)
    throw new Error(`--certificate-lifetime must be at least ${MIN_CERTIFICATE_SECONDS}s`);
  const dataDir = resolve(options.dataDir || defaultDataDir());
  // A log on a full disk must not stop the controller: lines wait, up to a limit, and are then dropped.
  const output = destination({ sync: true, maxLength: MAX_WAITING_LOG_BYTES }).on('error', () => undefined);
  const log = pino({ level: options.logLevel, base: null, timestamp: stdTimeFunctions.isoTime }, output);

  const controller = await startController({
    dataDir,
    database: options.database || undefined,
    listen: listenAddress(options.listen),
    agentListen: listenAddress(options.agentListen),
    advertise,
    tls: readCertificate(options),
    compileTimeoutMs: compileTimeout * 1000,
    certificateLifetimeMs: options.certificateLifetime * 1000,
    historyDays: options.historyDays,
    metricsRules: options.metricsRules,
    requestsPerSecond: options.rateLimit,
    deliveriesAtOnce: options.deliveries,
    webhook: webhookOf(options),
    offlineAfterMs: options.offlineAfter * 1000,
    resetAdminToken,
    log,
  });
  if (process.stderr.isTTY) console.error(welcome(controller, dataDir));
  await Promise.race(['SIGINT', 'SIGTERM'].map((signal) => once(process, signal)));
  await controller.close();
  log.info('controller stopped');
}

function listenAddress(text: string): ListenAddress {
  const port = /^:?(\d+)$/.exec(text)?.[1];
  if (port === undefined) return parseEndpoint(text);
  if (Number(port) > 65535) throw new Error(`${port} is not a port`);
  return { port: Number(port) };
}

function webhookOf({ webhook }: ControllerOptions): Settings['webhook'] {
  if (!webhook) return undefined;
  const url = URL.canParse(webhook) ? new URL(webhook) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password)
    throw new Error('the webhook must be an http or https URL with no user or password');
  return { url: webhook, secret: process.env.GLACIS_WEBHOOK_SECRET || undefined };
}

function readCertificate({ tlsCert, tlsKey }: ControllerOptions): Settings['tls'] {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined) throw new Error('--tls-cert and --tls-key go together');
  const tls = { cert: readAscii(tlsCert), key: readAscii(tlsKey) };
  try {
    createSecureContext(tls);
  } catch (error) {
    throw new Error(`${tlsCert} and ${tlsKey} are not a PEM certificate and its key: ${(error as Error).message}`, {
      cause: error,
    });
  }
  return tls;
}

function welcome({ url, agentAddresses }: RunningController, dataDir: string): string {
  const quoted = shellWord(dataDir);
  return [
    '',
    `The controller is ready. API: ${url}. Agents dial ${agentAddresses.join(', ')}.`,
    'Next, in another terminal:',
    '',
    ...(dataDir === defaultDataDir() ? [] : [`  export GLACIS_DATA_DIR=${printable(quoted)}`]),
    '  glacis push POLICY',
    '  glacis enrol-token FIREWALL',
    '  glacis status',
    '',
  ].join('\n');
}
