import { all, bitsAre, not, protocolIs, valueIn } from '../conditions/build.js';
import { ALWAYS, type Condition } from '../conditions/condition.js';
import { portField } from '../conditions/fields.js';
import { complement, span, type Ranges } from '../model/ranges.js';
import { parseDscp, parseProtocol, PROTOCOL, TCP_FLAG } from '../model/services.js';

const LAST_PORT = 65535;
const FORM =
  /^(?:(tcp|udp) destination )?(?:(eq|neq|lt|gt) (\d+)|range (\d+) (\d+))? ?(established)? ?(?:dscp (\w+))?$/;

/** The end of a Cisco access-list entry, if it has one of the common forms: ports, `established` and `dscp`. */
export function translateCiscoMatch(code: string, declared: number | undefined): Condition | undefined {
  const found = FORM.exec(code.trim().toLowerCase().replace(/\s+/g, ' '));
  if (!found) return undefined;
  const [, named, operator, port, first, last, established, dscpName] = found;
  const protocol = named ? parseProtocol(named) : (declared ?? (established ? PROTOCOL.tcp : undefined));
  const transport = protocol === PROTOCOL.tcp ? 'tcp' : protocol === PROTOCOL.udp ? 'udp' : undefined;
  const ports = first ? between(Number(first), Number(last)) : operator ? compared(operator, Number(port)) : undefined;
  const dscp = dscpName === undefined ? undefined : parseDscp(dscpName);
  if (
    (ports && (!transport || ports.length === 0)) ||
    (established && transport !== 'tcp') ||
    (dscpName && dscp === undefined)
  )
    return undefined;
  return all([
    protocol ? protocolIs(protocol) : ALWAYS,
    ports && transport ? valueIn(portField('destination', transport), ports) : ALWAYS,
    established ? not(bitsAre('tcpFlags', { mask: TCP_FLAG.ack | TCP_FLAG.rst, value: 0 })) : ALWAYS,
    dscp === undefined ? ALWAYS : bitsAre('tos', { mask: 0xfc, value: dscp << 2 }),
  ]);
}

function between(first: number, last: number): Ranges {
  return first <= last && last <= LAST_PORT ? span(first, last) : [];
}

function compared(operator: string, port: number): Ranges {
  if (port > LAST_PORT) return [];
  if (operator === 'neq') return complement(span(port), BigInt(LAST_PORT));
  return operator === 'eq' ? span(port) : operator === 'lt' ? between(0, port - 1) : between(port + 1, LAST_PORT);
}
