import { PolicyError } from '../../diagnostic.js';
import type { PolicyTest } from '../../model/policy-tests.js';
import { chosenFrom, type Context } from './context.js';
import { choice, flag, Keys, text } from './keys.js';
import { idOf } from './names.js';
import { readPackets } from './rule-parts.js';
import type { Node } from './tree.js';

export function readTest(context: Context, node: Node): PolicyTest {
  try {
    const keys = new Keys('test', node, 'a test');
    const chosen = keys.get('firewalls', chosenFrom(context.fleet));
    if (chosen?.length === 0) keys.refuse(['firewalls'], 'chooses no firewall, so the test would prove nothing');
    return {
      name: keys.need('name', text),
      at: node.at,
      expect: keys.need('expect', choice(['accept', 'deny'] as const)),
      spoofed: keys.get('spoofed', flag),
      firewalls: chosen && new Set(chosen.map((name) => idOf('address', name))),
      ...readPackets(context, keys),
    };
  } catch (error) {
    if (!(error instanceof PolicyError)) throw error;
    context.names.faults.add('error', error.at, error.message);
    return { name: `on line ${node.at.line}`, at: error.at, expect: 'deny', fault: error.message };
  }
}
