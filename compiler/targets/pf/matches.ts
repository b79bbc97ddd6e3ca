import { impliedProtocol, isValue } from '../../conditions/build.js';
import { conjuncts, type Condition, type Test, type ValueTest } from '../../conditions/condition.js';
import { FIELDS, type End } from '../../conditions/fields.js';
import type { Family } from '../../model/ip.js';
import { members, type Ranges } from '../../model/ranges.js';
import { describeCondition } from '../../processors/explain.js';
import { isAbout } from '../../processors/interfaces/questions.js';
import { unsupported } from '../../processors/processor.js';
import type { Origin } from '../../resolve/resolved.js';
import { familyWord, flagsText, protocolName, words } from '../bsd-text.js';
import { list, type Names } from './names.js';

/** What one rule asks, in the parts of pf's grammar. */
export interface Match {
  on?: string;
  protocols?: readonly number[];
  source?: string;
  sourcePort?: string;
  destination?: string;
  destinationPort?: string;
  flags?: string;
  tagged?: string;
  /** Custom code that names the protocols, and any other. */
  protocolCode?: string;
  code?: string;
  /** Those that only filter rules have. */
  readonly options: string[];
}

export interface Vocabulary {
  readonly names: Names;
  readonly family: Family;
  tag(test: Extract<Test, { kind: 'bits' }>, origin: Origin): string;
}

/** With no `<`, `>` or `!=`, which pfctl refuses in an `rdr` rule. */
function ports(ranges: Ranges): string {
  return list(ranges.map(([first, last]) => (first === last ? `${first}` : `${first}:${last}`)));
}

/** One line, which must not end the rule early or go on into the next. */
export function customCode(code: string, origin: Origin): string {
  const isBalanced = /^[^{}"]*(("[^"]*"|\{[^{}]*\})[^{}"]*)*$/.test(code);
  if (isBalanced && !/[\p{Cc}#\\']/u.test(code.replaceAll('\t', ' '))) return code.trim();
  throw unsupported(origin, 'custom code for pf is part of one line, with no comment, backslash or open bracket');
}

/** `mayList`: several addresses may be written as a list, which pfctl turns into as many rules. */
export function readMatch(condition: Condition, origin: Origin, vocabulary: Vocabulary, mayList: boolean): Match {
  const { names, family } = vocabulary;
  const match: Match = { options: [] };
  const parts = conjuncts(condition);
  for (const part of parts) {
    const test = (part.kind === 'not' ? part.of : part) as Test;
    const not = test === part ? '' : '! ';
    const implied = impliedProtocol(part);
    if (implied !== undefined) match.protocols = [implied];
    if (test.kind === 'interface') {
      if (!test.names.includes('*')) match.on = not + list(test.names.map((name) => names.device(name, origin)));
    } else if (test.kind === 'set') match[test.end] = not + names.runTime(test.set, origin);
    else if (test.kind === 'user')
      match.options.push(`user ${not && '!= '}${/^\d+$/.test(test.user) ? test.user : `"${test.user}"`}`);
    else if (test.kind === 'fragment') match.options.push('fragment');
    else if (test.kind === 'custom')
      match[/^proto\b/.test(test.code) ? 'protocolCode' : 'code'] = customCode(test.code, origin);
    else if (test.kind === 'bits' && test.field === 'tcpFlags') match.flags = `flags ${flagsText(test)}`;
    else if (test.kind === 'bits' && test.field === 'tos') {
      if (test.value === 0) throw unsupported(origin, 'pf cannot match a TOS or DSCP of 0');
      match.options.push(`tos 0x${test.value.toString(16).padStart(2, '0')}`);
    } else if (test.kind === 'bits') match.tagged = `${not}tagged ${vocabulary.tag(test, origin)}`;
    else if (test.kind === 'value' && test.field === 'protocol') {
      if (test.values[0]?.[0] === 0n) throw unsupported(origin, 'pf cannot match the protocol 0');
      match.protocols ??= members(test.values).map(Number);
    } else if (test.kind === 'value' && (isAbout('source', test) || isAbout('destination', test))) {
      const end: End = isAbout('source', test) ? 'source' : 'destination';
      if (FIELDS[test.field].family) match[end] = names.addresses(test.values, family, mayList);
      else match[`${end}Port`] = ports(test.values);
    } else if (test.kind === 'value' && test.field === `icmp${family}Type`) {
      const codes = parts.find((other): other is ValueTest => isValue(other, `icmp${family}Code`))?.values;
      // pfctl keeps them one higher, in a byte, where 0 means any.
      if ([test.values, codes].some((values) => values?.at(-1)?.[1] === 255n))
        throw unsupported(origin, 'pf cannot match an ICMP type or code of 255');
      const kinds = members(test.values).flatMap((type) =>
        codes ? members(codes).map((code) => `${type} code ${code}`) : `${type}`,
      );
      match.options.push(`icmp${family === 6 ? 6 : ''}-type ${list(kinds)}`);
    } else if (test.kind !== 'value' || test.field !== `icmp${family}Code`) {
      throw unsupported(origin, `pf cannot match ${describeCondition(part)}`);
    }
  }
  return match;
}

/** From the address family to the destination port. */
export function addressesText(match: Match, family: Family, origin: Origin): string {
  const { protocols, protocolCode } = match;
  if (protocols && protocolCode)
    throw unsupported(origin, 'custom code names the protocol, and so does another part of the rule');
  const named = protocols && `proto ${list(protocols.map(protocolName))}`;
  const end = (address = 'any', port?: string): string => (port ? `${address} port ${port}` : address);
  const [from, to] = [end(match.source, match.sourcePort), end(match.destination, match.destinationPort)];
  // Code such as "proto tcp flags S/SA" has the addresses between its two parts.
  const written = /^proto\s+(\{[^}]*\}|\S+)/.exec(protocolCode ?? '')?.[0];
  const ends = from === 'any' && to === 'any' ? 'all' : `from ${from} to ${to}`;
  return words(familyWord(family), named ?? written, ends, protocolCode?.slice(written?.length).trim());
}
