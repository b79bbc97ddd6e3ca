/**
 * Where our jump goes in a built-in chain. Whoever accepts a packet there ends the chain for everyone after. So we
 * stand behind the foreign rules that can only drop (fail2ban), which keep their effect, and ahead of the first that
 * can accept (Docker, libvirt), which then cannot let in what the policy denies.
 */
import { targetOf, type Chains, type Rule } from './saved.js';

const DROPS = new Set(['DROP', 'REJECT', 'TARPIT']);
const GOES_ON = new Set(
  `AUDIT CHECKSUM CLASSIFY CONNMARK CONNSECMARK CT DSCP ECN HL HMARK IDLETIMER LED LOG MARK NFLOG NOTRACK RATEEST
   SECMARK SET TCPMSS TCPOPTSTRIP TEE TOS TRACE TTL ULOG`.split(/\s+/),
);

export const dispatcherOf = (hook: string): string => `GLACIS-${hook}`;
export const jumpTo = (hook: string): string => `-j ${dispatcherOf(hook)}`;

interface Effects {
  readonly accepts: boolean;
  readonly drops: boolean;
}

function effectsIn(chains: Chains): (rule: Rule) => Effects {
  const known = new Map<string, Effects>();
  const ofTarget = (name: string | undefined): Effects => {
    if (name === undefined || name === 'RETURN' || GOES_ON.has(name)) return { accepts: false, drops: false };
    const rules = chains.get(name);
    // A target that we do not know may well accept.
    if (!rules) return { accepts: !DROPS.has(name), drops: DROPS.has(name) };
    if (!known.has(name)) {
      known.set(name, { accepts: false, drops: false });
      const inner = rules.map((rule) => ofTarget(targetOf(rule)?.name));
      known.set(name, { accepts: inner.some(({ accepts }) => accepts), drops: inner.some(({ drops }) => drops) });
    }
    return known.get(name)!;
  };
  return (rule) => {
    const target = targetOf(rule);
    // In a built-in chain, returning means the chain's policy.
    return target?.isGoto || target?.name === 'RETURN' ? { accepts: true, drops: false } : ofTarget(target?.name);
  };
}

export interface Placement {
  /** How many jumps to our dispatcher the chain has. */
  readonly jumps: number;
  readonly isRight: boolean;
  /** How many foreign rules belong ahead of the jump. */
  readonly position: number;
  /** Foreign rules that can only drop, but stand behind one that can accept, and so behind us. */
  readonly bypassed: readonly Rule[];
}

export function placementIn(chains: Chains, hook: string): Placement {
  const rules = chains.get(hook) ?? [];
  const foreign = rules.filter(({ text }) => text !== jumpTo(hook));
  const effects = foreign.map(effectsIn(chains));
  const firstAccept = effects.findIndex(({ accepts }) => accepts);
  const latest = firstAccept < 0 ? foreign.length : firstAccept;
  const earliest = effects.slice(0, latest).findLastIndex(({ drops }) => drops) + 1;
  const jumps = rules.length - foreign.length;
  const actual = rules.findIndex(({ text }) => text === jumpTo(hook));
  return {
    jumps,
    isRight: jumps === 1 && actual >= earliest && actual <= latest,
    position: latest,
    bypassed: foreign.filter((_, index) => index > latest && effects[index]!.drops && !effects[index]!.accepts),
  };
}
