// What the agent and the controller read from the compiler's own output, where users' text and custom code end up.
import assert from 'node:assert/strict';
import { stringify } from 'yaml';
import { buildAside } from '../../agent/drivers/iptables/generations.js';
import { parseTables } from '../../agent/drivers/iptables/saved.js';
import { constantsOf } from '../../agent/drivers/iptables/constant-sets.js';
import { generationFor } from '../../agent/drivers/nftables/ruleset.js';
import { addressList } from '../../compiler/address-list/index.js';
import { compileFirewall, readPolicy, TARGET_NAMES, type Artifact } from '../../compiler/index.js';
import { linesOf } from '../../controller/inspection/rule-lines.js';
import { PLATFORMS } from '../../controller/ssh/unix/platforms.js';
import { checkSelfContained } from '../../proto/applying/pf.js';
import { assertNoLeak, refusing, type Start } from './parser.js';

const INTERFACES = { eth0: '192.0.2.1/24', eth1: { address: '10.0.0.1/24', 'security-level': 100 } };

function compiled(document: object, target: string) {
  const { policy } = readPolicy(Buffer.from(stringify({ glacis: 1, ...document })), 'p');
  return policy && compileFirewall(policy, 'a', { target, optimize: false }).artifact;
}

/** The lines are a rule's comment, its id and its log prefix. Whatever they say, no other rule is given its lines. */
function tryRuleLines(input: string) {
  const [comment, id = 'r0', prefix] = input.split('\n');
  const ids = [id.trim(), 'r1', 'r2'];
  const rules = ids.map((id, n) => ({ id, accept: `tcp/${4100 + n}`, from: `198.51.${n}.0/24`, to: '10.0.0.9' }));
  Object.assign(rules[0], { comment }, prefix && { log: { prefix } });
  const origins = ids.map((id, position) => ({ id, position, ruleSet: 'Policy', comment: '' }));
  linesOf(origins[1], 'input', input);
  const target = TARGET_NAMES[input.length % TARGET_NAMES.length];
  const artifact = compiled({ firewalls: { a: { interfaces: INTERFACES, rules } } }, target);
  for (const origin of artifact && !/41\d\d/.test(input) ? origins : []) {
    const lines = artifact.files.flatMap(({ name, content }) => linesOf(origin, name, content));
    const ports = [...new Set(lines.flatMap(({ text }) => text.match(/(?<![\w.-])41\d\d\b/g) ?? []))];
    assert.deepEqual(ports, [String(4100 + origin.position)], `on ${target}, a rule has the lines of ${ports}`);
  }
  return artifact !== undefined;
}

export const ruleLines = {
  samples: [
    'the web, then mail\nweb\nWEB ',
    'as Policy rule 1, then Policy rule 2: a description Policy rule 1\nlike Policy rule 1, id r1\n# Policy rule 2',
    'anchor "g4_1" in {\nchain input {\nremark Policy rule 1, then Policy rule 2\nnat (a,b) description Policy rule 1\n}',
  ],
  attempt: tryRuleLines,
};

const NEXT_FILE = '\n@\n';
const LISTED = '203.0.113.64/26';
const WITH_SETS = {
  addresses: { bad: { table: 'bad' }, many: Array.from({ length: 12 }, (_, n) => `198.51.100.${2 * n}`) },
  firewalls: {
    a: {
      interfaces: INTERFACES,
      rules: [
        { deny: 'any', from: 'bad' },
        { accept: 'ssh', from: 'many' },
      ],
    },
  },
};

/** No line of a set is passed over, and no chain but our own is filled. */
function tryIptables(artifact: Artifact) {
  const fileOf = (name: string) => artifact.files.find((file) => file.name === name)!.content;
  const entries = [...constantsOf(artifact).values()].flatMap((set) => set.entries);
  assert.equal(entries.length, fileOf('sets.ipset').match(/(^|\n)add /g)?.length ?? 0, 'an entry of a set is lost');
  const script = buildAside(new Map(), parseTables(fileOf('rules.v4')), { letter: 'a', life: '0', serial: 1n });
  assert.doesNotMatch(script.toText(), /(^|\n)(:|-A )(?!GLACIS-)/, 'a foreign chain is written to');
}

const OF_THE_AGENT = { iptables: tryIptables, nftables: (it) => generationFor(it, 'a'), pf: checkSelfContained };

/** An input is a target's name, and then its files. */
export const compiledFiles: Start = async () => {
  const artifacts = new Map([...PLATFORMS.keys()].map((target) => [target, compiled(WITH_SETS, target)!]));
  const textOf = ({ target, files }: Artifact) => [target, ...files.map(({ content }) => content)].join(NEXT_FILE);

  function attempt(input: string) {
    const [target, ...texts] = input.split(NEXT_FILE);
    const good = artifacts.get(target);
    if (!good) return false;
    const artifact = { ...good, files: good.files.map((file, index) => ({ ...file, content: texts[index] ?? '' })) };
    refusing(Error, () => OF_THE_AGENT[target]?.(artifact))(input);
    return refusing(Error, () => {
      const contents = new Map(good.slots.map(({ name }) => [name, addressList([LISTED])]));
      const pushed = Object.values(PLATFORMS.get(target)!.files(artifact, contents)).join('\n');
      assertNoLeak(pushed, input);
      assert(pushed.includes(LISTED), 'a run-time set is left empty');
    })(input);
  }
  return { samples: [...artifacts.values()].map(textOf), attempt };
};
