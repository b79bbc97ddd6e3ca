/** The output of `ipset save`, an optional extra of an import. */
import { PolicyError } from '../../diagnostic.js';
import { addressLiteral } from './addresses.js';
import { IPSET, linesOf, splitWords } from './lines.js';

/** A set's addresses, or nothing if it is more than a fixed list of addresses. */
export type IpSets = Map<string, string[] | undefined>;

export function parseIpSets(text: string, file: string, sets: IpSets): void {
  for (const [line, at] of linesOf(text, file, IPSET)) {
    if (/^\s*(#|$)/.test(line)) continue;
    const [command, name = '', value = '', ...options] = splitWords(line, at, IPSET);
    const flags = options.filter((_, place) => options[place - 1] !== 'comment');
    if (command === 'create') {
      const isList =
        /^(hash:(ip|net)|bitmap:ip)$/.test(value) && !flags.some((flag) => /^(timeout|netmask|bitmask)$/.test(flag));
      sets.set(name, isList ? [] : undefined);
    } else if (command !== 'add' || !sets.has(name)) {
      throw new PolicyError(at, 'this line neither creates a set nor adds to one; import what "ipset save" prints');
    } else if (flags.includes('nomatch')) {
      sets.set(name, undefined);
    } else if (sets.get(name)) {
      const literal = addressLiteral(value);
      if (!literal) throw new PolicyError(at, `"${value}" is not an address, network or range`);
      sets.get(name)?.push(literal);
    }
  }
}
