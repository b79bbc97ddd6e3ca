import { isIPv4, isIPv6 } from 'node:net';
import type { Tokens } from './tokens.js';

export interface Prefix {
  readonly family: 4 | 6;
  readonly address: bigint;
  readonly prefix: number;
}

export type Address = { not: boolean } & (
  | { kind: 'network'; network: Prefix }
  | { kind: 'table'; name: string }
  | { kind: 'interface'; name: string; modifier?: string }
);

export const BITS = { 4: 32, 6: 128 };

export function hostMask({ family, prefix }: Prefix): bigint {
  return (1n << BigInt(BITS[family] - prefix)) - 1n;
}

export function within(network: Prefix, family: number, address: bigint): boolean {
  return network.family === family && (address | hostMask(network)) === (network.address | hostMask(network));
}

function numberOf(text: string): Omit<Prefix, 'prefix'> | undefined {
  const join = (parts: string[], bits: bigint, radix: string) =>
    parts.reduce((sum, part) => (sum << bits) + BigInt(radix + part), 0n);
  if (isIPv4(text)) return { family: 4, address: join(text.split('.'), 8n, '') };
  if (!isIPv6(text)) return undefined;
  const groups = (half = '') =>
    half
      .split(':')
      .filter(Boolean)
      .flatMap((group) =>
        isIPv4(group) ? [16n, 0n].map((shift) => ((numberOf(group)!.address >> shift) & 0xffffn).toString(16)) : group,
      );
  const [head, tail] = [groups(text.split('::')[0]), groups(text.split('::')[1])];
  return { family: 6, address: join([...head, ...Array(8 - head.length - tail.length).fill('0'), ...tail], 16n, '0x') };
}

export function readAddress(tokens: Tokens, mayNegate = true): Address {
  const not = mayNegate && tokens.take('!') !== undefined;
  if (tokens.take('<')) {
    const name = tokens.string(31, 'table name');
    tokens.need('>');
    return { not, kind: 'table', name };
  }
  const isDynamic = tokens.take('(');
  const text = tokens.string();
  const ip = isDynamic ? undefined : numberOf(text);
  if (ip) {
    const prefix = tokens.take('/') ? tokens.number(BITS[ip.family]) : BITS[ip.family];
    return { not, kind: 'network', network: { ...ip, prefix } };
  }
  if (isDynamic) tokens.need(')');
  const [, name, modifier] =
    /^([a-z][\w.-]{0,14})(?::(network|broadcast|peer|0))?$/i.exec(text) ??
    tokens.fail(`"${text}" is no address or interface`);
  return { not, kind: 'interface', name, modifier };
}

/** A test of a port or a user, such as `80`, `1000:2000`, `> 1023` or `1 >< 5`. */
/** `isRedirected`: it is the destination port of an `rdr` rule. */
export function readPort(tokens: Tokens, isRedirected = false): (value: number) => boolean {
  const operator = tokens.take('=', '!=', '<', '<=', '>', '>=');
  const [first, last = first, more] = tokens
    .string()
    .split(':')
    .map((part) => (/^\d+$/.test(part) ? Number(part) : NaN));
  if (!(first <= last && last <= 65535) || more !== undefined) tokens.fail('illegal port value');
  if (operator && first !== last) tokens.fail("':' cannot be used with another port operator");
  const binary = !operator && tokens.take('><', '<>');
  if (isRedirected && (binary || (operator ?? '=') !== '='))
    tokens.fail('invalid port operator for rdr destination port');
  if (binary) {
    const end = tokens.number(65535);
    return (port) => (binary === '><' ? port > first && port < end : port < first || port > end);
  }
  return (port) =>
    ({ '!=': port !== first, '<': port < first, '<=': port <= first, '>': port > first, '>=': port >= first })[
      operator ?? ''
    ] ??
    (port >= first && port <= last);
}
