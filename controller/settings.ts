import type { Logger } from 'pino';

/** With no host, every address of the machine. */
export interface ListenAddress {
  readonly host?: string;
  readonly port: number;
}

export interface Settings {
  readonly dataDir: string;
  /** A PostgreSQL URL. Without one, SQLite in the data directory. */
  readonly database?: string;
  readonly listen: ListenAddress;
  readonly agentListen: ListenAddress;
  /** `HOST` or `HOST:PORT`, as agents reach this controller. If empty, the machine's own addresses. */
  readonly advertise: readonly string[];
  /** A certificate for the REST API, in place of one from the controller's own CA. */
  readonly tls?: { readonly cert: string; readonly key: string };
  readonly compileTimeoutMs: number;
  readonly certificateLifetimeMs: number;
  /** How long daily counter totals are kept. */
  readonly historyDays: number;
  /** The most rules that `/metrics` gives series for. */
  readonly metricsRules: number;
  /** For each API token, on each replica. */
  readonly requestsPerSecond: number;
  /** How many of a replica's agents may be applying a bundle. */
  readonly deliveriesAtOnce: number;
  readonly webhook?: { readonly url: string; readonly secret?: string };
  /** How long an agent is away before the webhook is told. */
  readonly offlineAfterMs: number;
  readonly resetAdminToken: boolean;
  readonly log: Logger;
}

export const SETTINGS = Symbol('Settings');
export const LOG = Symbol('Logger');
