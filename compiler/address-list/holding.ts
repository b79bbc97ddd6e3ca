import { intersect } from './algebra.js';
import { isEmpty, sameAddresses, type AddressList } from './ranges.js';

export interface Holding {
  readonly listed: 'yes' | 'no' | 'partly';
  /** The names of the ingredients that have some of what was asked about. */
  readonly reasons: string[];
}

/** What a set, and the lists that it was made from, know of some addresses. Nothing if none of them does. */
export function holdingOf(
  asked: AddressList,
  set: AddressList,
  ingredients: Readonly<Record<string, AddressList | undefined>>,
): Holding | undefined {
  const reasons = Object.entries(ingredients).flatMap(([name, list]) =>
    list && !isEmpty(intersect(asked, list)) ? name : [],
  );
  if (reasons.length === 0) return undefined;
  const held = intersect(asked, set);
  return { listed: isEmpty(held) ? 'no' : sameAddresses(held, asked) ? 'yes' : 'partly', reasons };
}
