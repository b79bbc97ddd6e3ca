import type { IptablesBackend } from '../settings.js';
import { run } from '../system/run.js';
import type { Driver } from './driver.js';
import { IptablesDriver } from './iptables/driver.js';
import { NftablesDriver } from './nftables/driver.js';
import { PfDriver } from './pf/driver.js';

const DRIVERS = {
  nftables: (): Driver => new NftablesDriver(),
  'iptables-legacy': (): Driver => new IptablesDriver('legacy'),
  'iptables-nft': (): Driver => new IptablesDriver('nft'),
  pf: (): Driver => new PfDriver(),
};

export type DriverName = keyof typeof DRIVERS;

export const DRIVER_NAMES = Object.keys(DRIVERS) as DriverName[];

export function createDriver(name: DriverName): Driver {
  return DRIVERS[name]();
}

export async function driverNameFor(target: string, backend: IptablesBackend | undefined): Promise<DriverName> {
  if (target === 'nftables' || target === 'pf') return target;
  if (target !== 'iptables')
    throw new Error(`this agent cannot apply rules for ${JSON.stringify(target)}: see \`glacis ssh add\``);
  return `iptables-${backend ?? ((await run(['iptables', '--version'])).includes('nf_tables') ? 'nft' : 'legacy')}`;
}
