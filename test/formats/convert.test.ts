import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { convertPolicy } from '../../compiler/formats/convert.js';
import { compileFirewall, diffFirewalls, formatDiagnostic, listFirewalls } from '../../compiler/index.js';
import { escapeXml, fwb } from '../support/fwb.js';
import { randomFirewall } from '../support/random-policy.js';
import { seeds } from '../support/random.js';
import { randomYaml } from './support/random-yaml.js';
import { gateway, read, resolved } from './support/yaml.js';

const COMPANY = readFileSync('examples/company.fwb', 'utf8');

function convert(text: string, to: 'yaml' | 'fwb', options = {}) {
  const result = convertPolicy(read(text).policy, to, options);
  return { ...result, messages: result.diagnostics.map(formatDiagnostic).join('\n') };
}
const rulesetOf = (text: string, name = 'gw') =>
  compileFirewall(read(text).policy, name, { target: 'nftables' }).artifact;

describe('.fwb to YAML', () => {
  it.each(seeds(Number(process.env.N ?? 6)))(
    'random policy %i compiles to the same bytes, and again once converted back',
    (seed) => {
      const original = fwb(
        randomFirewall(seed, { circumstances: true, natOrder: seed % 3 ? 'split' : 'before-policy' }),
      );
      const yaml = convert(original, 'yaml', { keepIds: true });
      expect(yaml, yaml.messages).toMatchObject({ differs: false, text: expect.any(String) });
      expect(rulesetOf(yaml.text)?.files).toEqual(rulesetOf(original)?.files);
      const back = convert(yaml.text, 'fwb');
      expect(back, back.messages).toMatchObject({ differs: false, text: expect.any(String) });
      expect(diffFirewalls(resolved(original), resolved(back.text)).identical).toBe(true);
    },
  );

  it('keeps names and comments, and no ids but those that counters are billed by', () => {
    const { text } = convert(COMPANY, 'yaml');
    expect(text).toContain('Git server: 192.0.2.1');
    expect(text).toContain(
      '{ accept: ssh, from: Office, to: Git server, disabled: true, comment: Staff use Git over SSH }',
    );
    expect(text.match(/ id: \S+/g)).toEqual([' id: edge-billing']);
  });

  it('any name and comment stay text', () => {
    const awkward = fc.constantFrom(
      'any',
      'firewall',
      'not Office',
      '10.0.0.0/8',
      'Office',
      'eth0.address',
      '<<',
      'a: b',
      '#',
      '*',
      '"',
      "'",
      'x,y',
      '- a',
      '',
      ' a\n\n b ',
      'a\nb',
      '[',
      'null',
      '\u2028',
      '\t',
      'a:',
    );
    fc.assert(
      fc.property(awkward, awkward, (name, comment) => {
        const attribute = (text) => escapeXml(text).replace(/[\n\t]/g, (character) => `&#${character.charCodeAt(0)};`);
        const original = COMPANY.replace('name="Shop server"', () => `name="${attribute(name)}"`).replace(
          'Anyone may visit the shop',
          () => attribute(comment),
        );
        const { text, differs, messages } = convert(original, 'yaml');
        expect({ differs, messages }).toEqual({ differs: false, messages: '' });
        const comments = read(text).policy.firewalls[1].ruleSets[0].rules.map((rule) => rule.comment);
        expect(comments).toContain(comment.trim());
      }),
      { numRuns: 25 },
    );
  });

  it.each([
    ['a bad address', 'address="192.0.2.1"', 'address="192.0.2.300"', 'Git server'],
    ['an unknown action', 'action="Reject"', 'action="Rejekt"', 'Rejekt'],
  ])('a firewall with %s stays broken, and the others are converted', (_, from, to, mention) => {
    const original = COMPANY.replace(from, to).replace(
      'id="office-git" disabled="True"',
      'id="office-git" disabled="False"',
    );
    const { text, messages } = convert(original, 'yaml');
    expect(messages).toContain('firewall "office" has errors');
    expect(text).toMatch(new RegExp(`fault: .*${mention}`));
    expect(['office', 'edge'].map((name) => rulesetOf(text, name) !== undefined)).toEqual([false, true]);
    const back = convert(text, 'fwb');
    expect(back.messages).toContain('"office" is written inactive and with no rules');
    expect(listFirewalls(read(back.text).policy).map(({ inactive }) => inactive)).toEqual([true, false, false]);
  });
});

describe('YAML to .fwb', () => {
  it.each(seeds(Number(process.env.N ?? 4)))('random policy %i is proved equal', (seed) => {
    const yaml = randomYaml(seed, true);
    const { text, differs, messages } = convert(yaml, 'fwb');
    expect({ differs, messages }, yaml).toEqual({ differs: false, messages: '' });
    expect(diffFirewalls(resolved(yaml), resolved(text)).equal).toBe(true);
  });

  it('keeps labels as keywords', () => {
    const { text } = convert(gateway(['labels: { site: ams, canary: "" }', 'rules: [{ accept: ssh }]']), 'fwb');
    expect(listFirewalls(read(text).policy)[0].labels).toEqual({ site: 'ams', canary: '' });
  });

  it('says which traffic changes, where some does', () => {
    const { text, differs, messages } = convert(
      gateway(['rules: [{ accept: any }]', 'nat: [{ from: lan.network, dnat: 10.2.0.9 }]']),
      'fwb',
    );
    expect([typeof text, differs]).toEqual(['string', true]);
    expect(messages).toMatch(/after conversion: Translated differently:\n.*the firewall itself/);
  });

  it.each([
    ['marking: { leaving: [{ deny: ssh }] }', 'cannot say rules under "marking"'],
    ['rules: [{ accept: tcp/0 }]', 'is about port 0 alone'],
    ['rules: [{ accept: ssh, limit: { rate: 1/s, per: source, over: true } }]', 'cannot say this limit'],
    ['rules: [{ accept: ssh, time: { hours: 08:00-09:00, until: 2030-01-01 } }]', 'both dates and daily hours'],
    ['rules: [{ accept: ssh, match: { nftables: meta length 1 } }]', 'has no code for iptables'],
    ['nat: [{ masquerade: true, marked: 1 }]', 'in a NAT rule'],
  ])('refuses %s', (line, message) => {
    const { text, messages } = convert(gateway([line]), 'fwb');
    expect(text).toBeUndefined();
    expect(messages).toContain(message);
  });
});
