// What people give the commands: tokens, endpoints, the values of options, and known_hosts.
import assert from 'node:assert/strict';
import { Resolver } from 'node:dns';
import { InvalidArgumentError } from 'commander';
import { resolvers } from '../../agent/commands/options.js';
import { duration } from '../../agent/terminal/arguments.js';
import { durationOrZero, instant, wholeNumber } from '../../cli/commands/fleet/arguments.js';
import { knownKeys } from '../../cli/commands/ssh/known-hosts.js';
import { checkedFingerprint } from '../../cli/commands/ssh/login.js';
import { hasLabels } from '../../controller/labels.js';
import { unknownKeyIn } from '../../controller/ssh/transport/host-keys.js';
import { formatEndpoint, parseEndpoint } from '../../proto/address.js';
import { formatEnrolmentToken, parseEnrolmentToken } from '../../proto/enrolment.js';
import { refusing, type Parser } from './parser.js';

const KEY = 'ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcH';
const FINGERPRINT = `SHA256:${'a'.repeat(43)}`;

const OPTIONS = [
  refusing(InvalidArgumentError, (input) => assert(duration(input) > 0 && duration(input) < Infinity)),
  refusing(InvalidArgumentError, (input) => assert(Number.isSafeInteger(durationOrZero(input)))),
  refusing(InvalidArgumentError, (input) => assert(Number.isSafeInteger(wholeNumber(input)))),
  refusing(InvalidArgumentError, (input) => assert(!Number.isNaN(Date.parse(instant(input))))),
  refusing(InvalidArgumentError, (input) => new Resolver().setServers(resolvers(input))),
  refusing(Error, (input) => assert.equal(checkedFingerprint(input).length, FINGERPRINT.length)),
  refusing(Error, (input) =>
    assert.deepEqual(parseEndpoint(formatEndpoint(parseEndpoint(input, 1))), parseEndpoint(input, 1)),
  ),
  (input: string) => hasLabels({ site: 'ams', canary: '' }, input),
  (input: string) => unknownKeyIn(input) !== undefined,
];

function tryKnownHosts(input: string) {
  const { trusted, revoked } = knownKeys(input, 'a.example', input.length % 2 ? 22 : 2222);
  for (const pin of [...trusted, ...revoked]) assert.match(pin, /^[\w@.-]+ SHA256:[\w+/]{43}$/);
  if (!/[*?]/.test(input)) assert.deepEqual(knownKeys(input, 'never.invalid', 22).trusted, [], 'a stranger is trusted');
  return trusted.length > 0;
}

export const SETTINGS: Record<string, Parser> = {
  token: {
    samples: [formatEnrolmentToken({ addresses: ['a.example:7443'], caSha256: Buffer.alloc(32, 7), secret: 's3' })],
    attempt: refusing(Error, parseEnrolmentToken),
  },
  options: {
    samples: [
      ...['90s', '1.5h', '500ms', '7d', '0', '2030-01-31', '2030-01-31T12:00:00.5+01:00', 'site=ams,canary'],
      ...['a.example:7443', '[2001:db8::1]:53', '192.0.2.1:53', '::1', `256 ${FINGERPRINT} root (ED25519)`],
      `the jump host a:22 shows the host key ssh-ed25519 ${FINGERPRINT}, which is not known`,
    ],
    attempt: (input) => OPTIONS.filter((attempt) => attempt(input)).length > 0,
  },
  'known-hosts': {
    samples: [
      `# ours\na.example,[a.example]:2222,192.0.2.1 ${KEY} note\r\n|1|c2FsdA==|aGFzaA== ${KEY}\n`,
      `*.ex?mple,!b.example ${KEY}\n@revoked * ${KEY}\n@cert-authority *.example ${KEY}\n`,
    ],
    attempt: tryKnownHosts,
  },
};
