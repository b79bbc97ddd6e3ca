import type { Logger } from 'pino';

/** With no host, every address of the machine. */
export interface ListenAddress {
  readonly host?: string;
  readonly port: number;
}

export interface Settings {
  readonly dataDir: string;
  readonly listen: ListenAddress;
  readonly agentListen: ListenAddress;
  /** `HOST` or `HOST:PORT`, as agents reach this controller. If empty, the machine's own addresses. */
  readonly advertise: readonly string[];
  /** A certificate for the REST API, in place of one from the controller's own CA. */
  readonly tls?: { readonly cert: string; readonly key: string };
  readonly compileTimeoutMs: number;
  readonly resetAdminToken: boolean;
  readonly log: Logger;
}

export const SETTINGS = Symbol('Settings');
export const LOG = Symbol('Logger');
