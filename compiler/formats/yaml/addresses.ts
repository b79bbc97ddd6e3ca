import { PolicyError } from '../../diagnostic.js';
import { isHostName } from '../../model/host-name.js';
import type { Named, PolicyObject } from '../../model/objects.js';
import { chosenFrom, type Context } from './context.js';
import { readInterfaces } from './interfaces.js';
import { entriesOf, parsed, parseNumber, text, type Keys, type Reader } from './keys.js';
import { idOf } from './names.js';

export const DURATION_UNITS = { d: 86400, h: 3600, m: 60, s: 1 };

const duration = parsed('a time such as 90s, 30m, 6h or 1d', (written) => {
  const [, digits = '', unit = 's'] = /^(\d+) ?([smhd])?$/i.exec(written) ?? [];
  const seconds = DURATION_UNITS[unit.toLowerCase() as keyof typeof DURATION_UNITS];
  const count = parseNumber(digits, 2 ** 31 / seconds);
  return count === undefined ? undefined : count * seconds;
});

/** The long form of an address. `inner` reads the short one. */
export function readAddress(
  { names, fleet }: Context,
  keys: Keys<'address'>,
  named: Named,
  inner: Reader<PolicyObject>,
): PolicyObject {
  const kind = keys.oneOf(['address', 'table', 'dns', 'firewalls', 'interfaces'], 'an address');
  keys.belong(kind, {
    of: ['address'],
    refresh: ['table'],
    select: ['table'],
    filter: ['table'],
    'drop-connections': ['table'],
    'compile-time': ['table', 'dns'],
    part: ['firewalls'],
    'match-mac': ['interfaces'],
  });
  const runTime = !keys.flag('compile-time');
  switch (kind) {
    case 'address': {
      const object = keys.need('address', inner);
      if (!keys.has('of')) return object;
      if (object.kind !== 'address') throw new PolicyError(keys.at, '"of" goes with one IP address');
      return { ...object, owner: names.refer('interface', keys.need('of', text), keys.at) };
    }
    case 'table':
      return {
        kind: 'table',
        ...named,
        location: keys.need(
          'table',
          parsed('a path or URL', (written) => (runTime ? written : written || undefined)),
        ),
        runTime,
        refreshSeconds: keys.get('refresh', duration) ?? 0,
        select: keys.text('select'),
        filter: keys.text('filter'),
        dropConnections: keys.flag('drop-connections'),
      };
    case 'dns': {
      const hostName = parsed('a host name', (written) => (isHostName(written) ? written.toLowerCase() : undefined));
      return { kind: 'dns', ...named, hostName: keys.need('dns', hostName), runTime };
    }
    case 'firewalls': {
      const part = keys.text('part');
      const members = keys
        .need('firewalls', chosenFrom(fleet))
        .map((name) =>
          part ? names.refer('address', `${name}.${part}`, keys.at) : { id: idOf('address', name), at: keys.at },
        );
      return { kind: 'group', ...named, of: 'address', members };
    }
    case 'interfaces': {
      const { interfaces } = readInterfaces(names, named, keys.need('interfaces', entriesOf));
      return { kind: 'host', ...named, interfaces, matchMac: keys.flag('match-mac') };
    }
  }
}
