// Objects and options in the words of a YAML policy, whatever format they came in.
import { withoutSecrets } from '../../compiler/address-list/index.js';
import { writeInterval, writeService } from '../../compiler/formats/yaml/write/values.js';
import { formatCidr, formatIp, formatIpRange, formatMac } from '../../compiler/model/ip.js';
import type { Interface, Policy, PolicyObject, Reference } from '../../compiler/model/objects.js';

/** Unlike `dereference`, this gives broken objects too: they are to be shown. */
export function objectAt(policy: Policy, id: string): PolicyObject | undefined {
  return policy.objects.get(policy.bindings?.get(id) ?? id);
}

export function nameOf(object: PolicyObject): string {
  return object.kind === 'interface' ? object.label || object.name : object.name;
}

export function membersOf(object: PolicyObject): readonly Reference[] {
  if (object.kind === 'group') return object.members;
  return 'interfaces' in object ? object.interfaces : object.kind === 'interface' ? object.subInterfaces : [];
}

/** Such as `rate 10/minute, burst 20`. */
export function wordsOf(data: unknown): string {
  if (typeof data !== 'object' || data === null) return String(data);
  if (Array.isArray(data)) return data.map(wordsOf).join(' ');
  return Object.entries(data)
    .flatMap(([key, value]) => (value === undefined ? [] : value === true ? key : `${key} ${wordsOf(value)}`))
    .join(', ');
}

export function valueOf(policy: Policy, object: PolicyObject): string {
  switch (object.kind) {
    case 'address':
      return formatIp(object.address, object.family);
    case 'network':
      return formatCidr(object);
    case 'range':
      return formatIpRange([object.first, object.last], object.family);
    case 'mac':
      return formatMac(object.address);
    case 'dns':
      return `${object.hostName}, resolved ${object.runTime ? 'on the firewall' : 'when it was pushed'}`;
    case 'table':
      return `${withoutSecrets(object.location)}, read ${object.runTime ? 'on the firewall' : 'when it was pushed'}`;
    case 'attached': {
      const owner = objectAt(policy, object.owner.id);
      return `the networks of ${owner?.kind === 'interface' ? interfaceWords(policy, owner) : 'an interface'}`;
    }
    case 'interface':
      return interfaceWords(policy, object);
    case 'host':
    case 'firewall':
    case 'cluster':
      return `every address of this ${object.kind}`;
    case 'group':
      return object.members.length === 0 ? 'empty' : '';
    case 'interval':
      return wordsOf(writeInterval(object));
    case 'broken':
      return object.fault;
    case 'any':
    case 'policy':
    case 'nat':
    case 'routing':
      return '';
    default:
      return wordsOf(writeService(object));
  }
}

function interfaceWords(policy: Policy, { name, addressing, addresses }: Interface): string {
  const listed = addresses.map(({ id }) => objectAt(policy, id)).filter((object) => object?.kind === 'address');
  return [name, ...(addressing === 'static' ? listed.map(formatCidr) : [addressing])].join(' ');
}
