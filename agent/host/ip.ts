import { isIP } from 'node:net';
import { addressList, cidrsOf, readEntry } from '../../compiler/address-list/index.js';

export interface Hop {
  readonly gateway: string;
  readonly device: string;
}

/** The form that `ip` prints. Like the two below, it also makes sure that the text can only be one argument. */
export function network(text: string): string {
  const [cidr, more] = readEntry(text) ? cidrsOf(addressList([text])) : [];
  if (!cidr || more) throw new Error(`${JSON.stringify(text)} is not a network`);
  return cidr;
}

export function address(text: string): string {
  if (!isIP(text)) throw new Error(`${JSON.stringify(text)} is not an address`);
  return network(text).replace(/\/\d+$/, '');
}

export function device(text: string): string {
  if (!/^\w[\w.:@+=-]{0,14}$/.test(text)) throw new Error(`${JSON.stringify(text)} is not an interface name`);
  return text;
}

export const familyFlag = (text: string): '-4' | '-6' => (text.includes(':') ? '-6' : '-4');

export function hopArguments({ gateway, device: name }: Hop): string[] {
  return [...(gateway ? ['via', address(gateway)] : []), ...(name ? ['dev', device(name)] : [])];
}

/** One thing that could not be set. */
export interface Failure {
  readonly subject: string;
  readonly detail: string;
  /** A new policy is turned down for it. */
  readonly fatal: boolean;
}
