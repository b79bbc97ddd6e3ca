import { lookup, Resolver } from 'node:dns/promises';
import { readFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { addressList, isEmpty, NO_ADDRESSES, type Family } from '../../compiler/address-list/index.js';
import { codeOf, messageOf } from '../system/errors.js';
import { backoff } from '../system/time.js';
import type { Origin, Snapshot } from './source.js';

const SHORTEST_TTL_SECONDS = 1;
const LONGEST_TTL_SECONDS = 3600;
/** For answers that come with none. */
const DEFAULT_TTL_SECONDS = 60;

interface Answer {
  readonly address: string;
  readonly ttl: number;
}

/** A name's addresses, asked for again when their TTL ends. */
export class DnsName implements Origin {
  readonly isLocal = false;
  private ttlSeconds = DEFAULT_TTL_SECONDS;

  constructor(
    private readonly name: string,
    private readonly families: readonly Family[],
    private readonly servers: readonly string[],
  ) {}

  async read(last: Snapshot | undefined): Promise<Snapshot> {
    const fixed = await this.fromHostsFile();
    const results = await Promise.allSettled(
      this.families.map(async (family) => (fixed.length > 0 ? fixed : await this.ask(family))),
    );
    const addresses = { ...(last?.addresses ?? NO_ADDRESSES) };
    const answers: Answer[] = [];
    let failure: string | undefined;
    results.forEach((result, index) => {
      const family = this.families[index]!;
      // Some servers answer for one family and fail for the other, which then keeps its last answer.
      if (result.status === 'rejected') return void (failure = codeOf(result.reason) ?? messageOf(result.reason));
      addresses[family] = addressList(result.value.map(({ address }) => address))[family];
      answers.push(...result.value);
    });
    if (answers.length === 0 || isEmpty(addresses)) throw new Error(failure ?? 'it has no address');
    this.ttlSeconds = Math.min(failure ? DEFAULT_TTL_SECONDS : LONGEST_TTL_SECONDS, ...answers.map(({ ttl }) => ttl));
    return { addresses };
  }

  nextReadMs(failures: number): number {
    return failures > 0 ? backoff(failures, 500, 60_000) : Math.max(SHORTEST_TTL_SECONDS, this.ttlSeconds) * 1000;
  }

  private async ask(family: Family): Promise<Answer[]> {
    // A new resolver reads resolv.conf again, and has no cache of its own.
    const resolver = new Resolver({ timeout: 1500, tries: 2 });
    if (this.servers.length > 0) resolver.setServers(this.servers);
    try {
      return await resolver[family === 4 ? 'resolve4' : 'resolve6'](this.name, { ttl: true });
    } catch (error) {
      if (codeOf(error) === 'ENODATA') return [];
      if (codeOf(error) !== 'ENOTFOUND' || this.servers.length > 0) throw error;
      // Only the system's own lookup tries the search domains.
      const found = await lookup(this.name, { family, all: true });
      return found.map(({ address }) => ({ address, ttl: DEFAULT_TTL_SECONDS }));
    }
  }

  private async fromHostsFile(): Promise<Answer[]> {
    const text = await readFile('/etc/hosts', 'utf8').catch(() => '');
    return addressesInHosts(text, this.name).map((address) => ({ address, ttl: DEFAULT_TTL_SECONDS }));
  }
}

/** As in the system's own lookup, a line that does not start with an address is skipped. */
export function addressesInHosts(text: string, name: string): string[] {
  return text
    .toLowerCase()
    .split('\n')
    .map((line) => line.split('#', 1)[0]!.trim().split(/\s+/))
    .filter((words) => words.includes(name.toLowerCase(), 1))
    .map(([address = '']) => address.split('%', 1)[0]!)
    .filter((address) => isIP(address));
}
