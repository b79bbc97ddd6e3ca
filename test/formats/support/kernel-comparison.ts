import { importToYaml } from '../../../compiler/formats/iptables-save/to-yaml.js';
import { formatDiagnostic } from '../../../compiler/index.js';
import { inLab } from '../../lab/packet-lab.js';
import { aimAt } from './aimed-packets.js';

interface Host {
  dump: string;
  family?: 4 | 6;
  /** The output of `ipset save`, and addresses in and beside those sets. */
  sets?: string;
  extraAddresses?: string[];
  tries?: number;
}

/** Sends the same packets through a dump and through its import, and lists those whose fate, mark or NFLOG lines differ. */
export async function compareInKernel({ dump, family = 4, sets = '', ...aim }: Host, targets: string[]) {
  const sources = Object.entries({ dump, sets }).map(([path, text]) => ({ path, bytes: Buffer.from(text) }));
  const { text, diagnostics } = importToYaml(sources, { name: 'gw', family });
  if (!text) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  const { interfaces, routes, packets } = aimAt(dump, family, aim);
  const run = (load) =>
    inLab(interfaces, async (lab) => {
      if (routes.length > 0) await lab.host.ip(...routes);
      await lab.host.run(['ipset', 'restore'], { input: sets });
      return load(lab);
    });

  const program = family === 4 ? 'iptables' : 'ip6tables';
  const { original, counted } = await run(async (lab) => {
    await lab.host.run([`${program}-restore`], { input: dump.replace(/^\[\S+\] /gm, '') });
    const original = await lab.send(packets);
    return { original, counted: await lab.host.run([`${program}-save`, '-c']) };
  });
  const differences = [];
  for (const target of targets) {
    const imported = await run(async (lab) => (await lab.apply(text, target), lab.send(packets)));
    for (const [index, packet] of packets.entries()) {
      const [before, after] = [original[index], imported[index]];
      if (JSON.stringify(before) !== JSON.stringify(after))
        differences.push(JSON.stringify({ target, packet, before, after }));
    }
  }
  const missed = [...String(counted).matchAll(/^\[0:0\] (-A .*)/gm)].map(([, rule]) => rule);
  return { differences, missed, packets: packets.length, fates: new Set(original.map(({ fate }) => fate.verdict)) };
}
