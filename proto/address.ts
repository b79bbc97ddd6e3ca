import { isIPv6 } from 'node:net';

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

/** Reads `HOST:PORT` or `[IPV6]:PORT`. With a `defaultPort`, the port may be left out. */
export function endpointIn(text: string, defaultPort?: number): Endpoint | undefined {
  const match = /^(?:\[([^\]]+)\]|([\w.-]{1,253}))(?::(\d{1,5}))?$/.exec(isIPv6(text) ? `[${text}]` : text);
  const [, bracketed, plain, digits] = match ?? [];
  const host = bracketed !== undefined && isIPv6(bracketed) ? bracketed : plain;
  const port = digits === undefined ? defaultPort : Number(digits);
  return host === undefined || port === undefined || port > 65535 ? undefined : { host, port };
}

export function parseEndpoint(text: string, defaultPort?: number): Endpoint {
  const endpoint = endpointIn(text, defaultPort);
  if (!endpoint) throw new Error(`${JSON.stringify(text)} is not an address: write HOST:PORT, or [IPV6]:PORT`);
  return endpoint;
}

export function formatEndpoint({ host, port }: Endpoint): string {
  return isIPv6(host) ? `[${host}]:${port}` : `${host}:${port}`;
}
