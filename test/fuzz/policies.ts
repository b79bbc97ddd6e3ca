// What must hold of any policy, however odd: it is refused with a place and a reason, or all that follows works.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { convertPolicy } from '../../compiler/formats/convert.js';
import { importToYaml } from '../../compiler/formats/iptables-save/to-yaml.js';
import { formatOf } from '../../compiler/formats/source.js';
import {
  checkPolicy,
  compileFirewall,
  hasErrors,
  listFirewalls,
  readPolicy,
  TARGET_NAMES,
} from '../../compiler/index.js';
import type { Artifact, Diagnostic } from '../../compiler/index.js';
import { assertNoLeak } from './parser.js';

const CHECKERS: Record<string, string[]> = {
  'glacis.nft': ['nft', '--check', '--file', '/dev/stdin'],
};
const checked = new Set<string>();

function assertSound(diagnostics: readonly Diagnostic[], input: string) {
  for (const { line, message } of diagnostics) {
    assert(Number.isInteger(line) && line >= 1, `no line: ${message}`);
    assert(message.length < 2000 + 4 * input.length, 'a message is far longer than the input');
    assertNoLeak(message, input);
  }
}

/** The real parser takes it. Custom code and the names of users are the policy's own affair. */
function assertLoads({ files }: Artifact, input: string) {
  if (/custom|code|user/i.test(input)) return;
  for (const { name, preamble, content } of files) {
    if (!CHECKERS[name] || checked.has(content)) continue;
    checked.add(content);
    const { status, stderr } = spawnSync('sh', ['-c', 'cat | "$@"', 'sh', ...CHECKERS[name]], {
      input: preamble + content,
      encoding: 'utf8',
    });
    assert.equal(status, 0, `${name} is refused: ${stderr.replace(/^\S+ /, '')}`);
  }
}

export function tryPolicy(input: string) {
  const bytes = Buffer.from(input);
  const { policy, diagnostics } = readPolicy(bytes, 'input');
  assertSound(diagnostics, input);
  assert(policy || hasErrors(diagnostics), 'refused with no error');
  if (!policy) return false;
  for (const { name } of listFirewalls(policy).slice(0, 3)) {
    for (const target of TARGET_NAMES) {
      const { artifact, diagnostics } = compileFirewall(policy, name, { target, verify: true });
      assertSound(diagnostics, input);
      assert.equal(hasErrors(diagnostics), !artifact, 'an artifact and errors, or neither');
      for (const { message } of diagnostics) assert.doesNotMatch(message, /a fault (in|of) Glacis/i);
      for (const { content } of artifact?.files ?? []) assertNoLeak(content, input);
      if (artifact) assertLoads(artifact, input);
    }
  }
  if (hasErrors(diagnostics)) return false;
  assertSound(checkPolicy(policy).diagnostics, input);
  const converted = convertPolicy(policy, formatOf(bytes) === 'fwb' ? 'yaml' : 'fwb');
  assertSound(converted.diagnostics, input);
  return true;
}

/** Beside a dump there may be the output of `ipset save` or `ip -j addr`. */
export function tryDump(...files: string[]) {
  const input = files.join('\n');
  const sources = files.map((content, index) => ({ path: `input${index}`, bytes: Buffer.from(content) }));
  const { text, diagnostics } = importToYaml(sources, { name: 'host' });
  assertSound(diagnostics, input);
  assert.equal(hasErrors(diagnostics), text === undefined, 'a policy and errors, or neither');
  if (text === undefined) return false;
  assertNoLeak(text, input);
  const { policy, diagnostics: faults } = readPolicy(Buffer.from(text), 'output');
  const errors = [...faults, ...(policy ? compileFirewall(policy, 'host').diagnostics : [])];
  assert(!hasErrors(errors), `the import is faulty: ${errors.find((it) => it.severity === 'error')?.message}`);
  return true;
}
