/** IPFilter 5, as FreeBSD and NetBSD have it. */
import { sceneOf } from '../../processors/interfaces/scene.js';
import { warnOfFirewall } from '../../processors/interfaces/warnings.js';
import { familyWord } from '../bsd-text.js';
import { placing, platformOf, printed, unmanagedFamilies } from '../jumps/artifact.js';
import type { Target } from '../target.js';
import { printFilter } from './filter.js';
import { printNat } from './nat.js';
import { reportOptions } from './options.js';
import { Pools } from './pools.js';

const NAME = 'ipfilter';

export const ipfilter: Target = {
  ...placing(NAME),
  print(firewall, families, job) {
    reportOptions(job);
    const pools = new Pools();
    const scenes = families.map((rules) => sceneOf({ ...job, platform: platformOf(NAME, firewall) }, rules));
    const unmanaged = unmanagedFamilies(firewall).flatMap((family) => [
      '',
      `# IPv${family} is left unmanaged`,
      ...['in', 'out'].map((direction) => `pass ${direction} quick ${familyWord(family)} from any to any`),
    ]);
    const filter = [...unmanaged, ...scenes.flatMap((scene) => printFilter(scene, pools))];
    const nat = scenes.flatMap((scene) => printNat(scene, pools));

    const { lines, sets } = pools.usedBy([...filter, ...nat]);
    for (const label of new Set(sets.map(({ set }) => set.label)))
      warnOfFirewall(
        job,
        `the pool for the addresses of "${label}" is empty in ippool.conf, and must be filled on the host`,
      );
    return printed(job, NAME, { 'ippool.conf': lines, 'ipf.conf': filter, 'ipnat.conf': nat }, sets);
  },
};
