// The text form that iptables-save prints and iptables-restore reads.

export interface Rule {
  /** What follows `-A CHAIN`. */
  readonly text: string;
  readonly packets: bigint;
  readonly bytes: bigint;
}

/** One table's chains, by name. */
export type Chains = ReadonlyMap<string, readonly Rule[]>;

/** One family's tables, by name. */
export type Tables = ReadonlyMap<string, Chains>;

export const HOOKS = ['PREROUTING', 'INPUT', 'FORWARD', 'OUTPUT', 'POSTROUTING'];

/** Other programs' comments may hold line breaks, which iptables-save prints as they are. */
function withOneLineComments(text: string): string {
  return text.replace(/ --([\w-]{1,40}) "(?:[^"\\]|\\.){0,256}"/gs, (quoted, option) =>
    option === 'comment' ? quoted.replaceAll('\n', ' ') : quoted,
  );
}

/** Throws on any command but a chain's declaration or an appended rule. */
export function parseTables(text: string): Tables {
  const tables = new Map<string, Map<string, Rule[]>>();
  let chains: Map<string, Rule[]> | undefined;
  for (const line of withOneLineComments(text).split('\n')) {
    const [, packets = 0, bytes = 0, chain, rule = ''] = /^(?:\[(\d+):(\d+)\] )?-A (\S+) ?(.*)$/s.exec(line) ?? [];
    if (chains && chain) {
      if (!chains.has(chain)) chains.set(chain, []);
      chains.get(chain)!.push({ text: rule.trim(), packets: BigInt(packets), bytes: BigInt(bytes) });
    } else if (chains && line.startsWith(':')) chains.set(line.slice(1).split(' ')[0]!, []);
    else if (/^\*[a-z]+$/.test(line)) tables.set(line.slice(1), (chains = new Map<string, Rule[]>()));
    else if (line === 'COMMIT') chains = undefined;
    else if (line.trim() !== '' && !line.startsWith('#')) {
      throw new Error(`cannot read the iptables line ${JSON.stringify(line.slice(0, 100))}`);
    }
  }
  return tables;
}

/** Where a rule sends a packet, if anywhere. Quoted text, such as a comment, cannot pass for a target. */
export function targetOf({ text }: Pick<Rule, 'text'>): { name: string; isGoto: boolean } | undefined {
  const [, flag, name] = /(?:^| )-([jg]) (\S+)/.exec(text.replace(/"(?:[^"\\]|\\.)*"|--comment [^"\s]+/g, '""')) ?? [];
  return name === undefined ? undefined : { name, isGoto: flag === 'g' };
}
