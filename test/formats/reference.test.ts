/** The policy reference, the examples and the schema stay true to the reader. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { STARTERS } from '../../cli/authoring/starters.js';
import { convertPolicy } from '../../compiler/formats/convert.js';
import { FORM } from '../../compiler/formats/yaml/form.js';
import { LIBRARY } from '../../compiler/formats/yaml/library.js';
import { policySchema } from '../../compiler/formats/yaml/schema.js';
import { checkPolicy, compileFirewall, formatDiagnostic, listFirewalls } from '../../compiler/index.js';
import { fwb } from '../support/fwb.js';
import { randomFirewall } from '../support/random-policy.js';
import { gateway, read } from './support/yaml.js';

const text = (path: string) => readFileSync(path, 'utf8');
const REFERENCE = text('docs/policy.md');
const validate = new Ajv({ allowUnionTypes: true }).compile(policySchema());

function expectSound(policyText: string, files = {}) {
  const { policy, diagnostics } = read(policyText, files);
  const compiled = listFirewalls(policy ?? { firewalls: [], clusters: [] }).flatMap(({ name }) =>
    ['nftables', 'iptables'].flatMap((target) => compileFirewall(policy, name, { target }).diagnostics),
  );
  expect([...diagnostics, ...compiled].filter(({ severity }) => severity === 'error').map(formatDiagnostic)).toEqual(
    [],
  );
  expect(validate(parse(policyText)), JSON.stringify(validate.errors)).toBe(true);
  return policy;
}

describe('the reference', () => {
  const blocks = [...REFERENCE.matchAll(/```yaml\n(.*?)```/gs)].map(([, block]) => block);
  const files = Object.fromEntries(
    blocks.flatMap(
      (block) =>
        /^# (\S+)\n/
          .exec(block)
          ?.slice(1)
          .map((path) => [path, block]) ?? [],
    ),
  );

  /** A later example's keys are added to the first one: to its firewall, or else to the file. */
  const completed = (block: string) => {
    const [whole, part] = [blocks[0], block].map((each) => parse(each, { schema: 'failsafe' }));
    for (const [key, value] of Object.entries(part)) {
      const holder = key in FORM.policy ? whole : whole.firewalls.gateway;
      holder[key] = Array.isArray(value) || typeof value === 'string' ? value : { ...holder[key], ...value };
    }
    // The first example's own tests speak of its own firewall and rules.
    return stringify({ ...whole, tests: part.tests }, { schema: 'failsafe' });
  };

  it.each(blocks.map((block) => [block.split('\n', 2).join(' '), block]))('compiles the example %s', (_, block) => {
    const { tests } = checkPolicy(expectSound(completed(block), files));
    expect(tests.filter(({ passed }) => !passed)).toEqual([]);
    expect(tests.length > 0).toBe(/^tests:/m.test(block));
  });

  it('mentions every key and every built-in name', () => {
    const manual = REFERENCE + text('docs/importing.md');
    const words = [...Object.values(FORM).flatMap(Object.keys), ...LIBRARY.address.keys(), ...LIBRARY.service.keys()];
    expect(words.filter((word) => !new RegExp(`[\`\\s]${word}[\`:]`).test(manual))).toEqual([]);
  });
});

describe('the examples and starters', () => {
  const examples = readdirSync('examples').flatMap((name) => [`examples/${name}`, `examples/${name}/policy.yaml`]);
  const policies = [
    ...examples.filter((path) => path.endsWith('.yaml') && existsSync(path)).map((path) => [path, text(path)]),
    ...Object.entries(STARTERS).flatMap(([kind, write]) => [
      [kind, write('gw')],
      [`${kind} with its suggestions`, write('gw').replace(/# (- \{|blocklist:)/g, '$1')],
    ]),
  ];

  it.each(policies)('%s compiles, and has tests', (name, policyText) => {
    const policy = expectSound(policyText, { 'company.yaml': text('examples/branches/company.yaml') });
    const { findings, tests } = checkPolicy(policy);
    expect(tests.length).toBeGreaterThan(0);
    expect(findings.filter(({ severity }) => severity === 'warning').map(({ message }) => message)).toEqual([]);
  });
});

describe('the schema', () => {
  it('is published as it is now; "glacis schema" writes it', () => {
    expect(JSON.parse(text('docs/policy.schema.json'))).toEqual(JSON.parse(JSON.stringify(policySchema())));
  });

  it('accepts what conversion writes', () => {
    const { policy } = read(fwb(randomFirewall(1, { circumstances: true, rules: 40 })));
    expect(validate(parse(convertPolicy(policy, 'yaml').text)), JSON.stringify(validate.errors)).toBe(true);
  });

  it.each([
    'rulez: []',
    'rules: [{ accept: ssh, form: any }]',
    'rules: [{ accept: ssh, state: old }]',
    'options: { log-all: 3 }',
  ])('refuses %s', (line) => expect(validate(parse(gateway([line])))).toBe(false));
});
