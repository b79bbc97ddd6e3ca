/** An address or port after NAT has no levels of its own: each question about it becomes one about the original packet. */
import type { RunTimeSet } from '../../conditions/condition.js';
import type { End } from '../../conditions/fields.js';
import { contains, intersect, soleValue, type Range, type Ranges } from '../../model/ranges.js';
import type { Part } from '../sets/layout.js';
import { EMPTY, FULL, type Node } from '../sets/nodes.js';
import type { Space } from '../sets/space.js';
import { lowBits, wordIn } from '../sets/words.js';

export interface Value {
  /** The packets for which the value, or so many of its lowest bits, is one of these. */
  in(ranges: Ranges, bits?: number): Node;
  /** The packets for which it is in a run-time set. `host` tells apart the sets that each host fills for itself. */
  member(set: RunTimeSet, host: string): Node;
}

export type Translatable = End | `${End}Port`;

/** Makes the values of one part of a packet. */
export class Values {
  constructor(
    private readonly space: Space,
    private readonly part: Translatable,
  ) {}

  private word(part: Part): Value['in'] {
    const word = this.space.words[part];
    return (ranges, bits = word.bits) => wordIn(this.space, lowBits(word, bits), ranges);
  }

  /** `what` names the translated address. None that a policy names is taken for that of a dynamic interface. */
  private membership(what?: string): Value['member'] {
    const end = this.part as End;
    return (set, host) => {
      if (set.kind === 'interface' && what !== undefined) return EMPTY;
      const owner = set.kind === 'interface' || set.kind === 'networks' ? host : '';
      const name = JSON.stringify([owner, set.source || [set.label], set.table?.select, set.table?.filter]);
      return this.space.unknown(`${set.kind} ${name} ${end} ${what}`, { kind: 'set', end, set }, what !== undefined);
    };
  }

  original(): Value {
    return { in: this.word(this.part), member: this.membership() };
  }

  constant(value: bigint): Value {
    return {
      in: (ranges, bits = 128) => (contains(ranges, BigInt.asUintN(bits, value)) ? FULL : EMPTY),
      member: this.membership(String(value)),
    };
  }

  /** The kernel may pick any of the pool. A pick outside it stands for the interpreter's: the old value, or the lowest. */
  pool(pool: Range, old: Value): Value {
    const lowest = this.constant(pool[0]);
    if (soleValue([pool]) !== undefined) return lowest;
    const pick = this.word(`${this.part}Pick`);
    const [picked, kept] = [pick([[pool[0] || 1n, pool[1]]]), old.in([pool])];
    const { space } = this;
    return {
      in: (...test) => space.choose(picked, pick(...test), space.choose(kept, old.in(...test), lowest.in(...test))),
      member: this.membership(`pool ${pool.join()}`),
    };
  }

  /** The old host part in another network. */
  network([first, last]: Range, old: Value): Value {
    const hostBits = first === last ? 0 : (last - first).toString(2).length;
    return {
      in: (ranges, bits = 128) => {
        if (bits <= hostBits) return old.in(ranges, bits);
        const base = BigInt.asUintN(bits, first);
        const hosts = intersect(ranges, [[base, base + last - first]]).map(([a, b]): Range => [a - base, b - base]);
        return hosts.length > 0 ? old.in(hosts, hostBits) : EMPTY;
      },
      member: this.membership(`network ${first} ${last}`),
    };
  }

  /** The address of an interface, which only its host knows. `isAddressOf` says for which packets it is in a set. */
  ofInterface(old: Value, isAddressOf: (pattern: string) => Node): Value {
    const any = this.pool([0n, (1n << BigInt(this.space.words[this.part].bits)) - 1n], old);
    return {
      ...any,
      member: (set, host) => (set.kind === 'interface' ? isAddressOf(set.source) : any.member(set, host)),
    };
  }

  /** Each value for its packets, which must be apart, and `otherwise` for the rest. */
  cases(cases: readonly (readonly [Node, Value])[], otherwise: Value): Value {
    if (cases.length === 0) return otherwise;
    const { space } = this;
    const all = [...cases, [space.not(space.any(cases.map(([set]) => set))), otherwise] as const];
    const each = (ask: (value: Value) => Node): Node =>
      space.any(all.map(([set, value]) => space.and(set, ask(value))).filter((set) => set !== EMPTY));
    return {
      in: (...test) => each((value) => value.in(...test)),
      member: (...test) => each((value) => value.member(...test)),
    };
  }
}
