import { overlaps, type Ranges } from '../../compiler/model/ranges.js';
import type { ReachView } from '../api.js';
import type { BlockingTable } from '../plans/job.js';
import { familyOf, spansOf } from './spans.js';

/** What a firewall with these tables does with a block. No tables at all means that it has no policy. */
export function effectOf(
  tables: readonly BlockingTable[] | undefined,
  addresses: Ranges,
  name?: string,
): Pick<ReachView, 'effect' | 'detail'> {
  if (!tables) return { effect: 'none', detail: 'it has no policy' };
  const chosen = tables.filter(({ label }) => name === undefined || label === name);
  if (chosen.length === 0)
    return {
      effect: 'none',
      detail: `it has no run-time table${name === undefined ? '' : ` "${name}"`} that only blocks`,
    };

  const results = [...new Set(addresses.map(familyOf))].map((family): Pick<ReachView, 'effect' | 'detail'> => {
    const asked = chosen.filter(({ families }) => families.includes(family));
    const own = addresses.filter((range) => familyOf(range) === family);
    const gaps = asked.map((table) => table.gaps.find(({ cidrs }) => overlaps(spansOf(...cidrs), own)));
    const tight = asked[gaps.indexOf(undefined)];
    if (tight) return { effect: 'full', detail: `in "${tight.label}"` };
    if (!asked[0]) return { effect: 'none', detail: `no rule asks "${chosen[0]!.label}" about IPv${family}` };
    return { effect: 'partial', detail: `in "${asked[0].label}", but ${gaps[0]!.rule} may still accept it` };
  });
  const effect = results.every((it) => it.effect === results[0]!.effect) ? results[0]!.effect : 'partial';
  return { effect, detail: [...new Set(results.map(({ detail }) => detail))].join('; ') };
}
