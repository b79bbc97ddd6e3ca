import type { Appliance } from './appliance.js';

/** The commands that make a list. */
export function defineList(
  { release }: Appliance,
  name: string,
  lines: readonly string[],
  separateIpv6 = false,
): string[] {
  const kind = (line: string): string =>
    release.extended && !separateIpv6 && !line.startsWith('remark') ? 'extended ' : '';
  return lines.map((line) => `${separateIpv6 ? 'ipv6 ' : ''}access-list ${name} ${kind(line)}${line}`);
}

/** Clearing a list that is not there is an error, so a line is added first. The list must not be in use. */
export function clearList(appliance: Appliance, name: string, separateIpv6 = false): string[] {
  const filler = appliance.release.policyNat && !separateIpv6 ? 'remark to be cleared' : 'deny ip host 0.0.0.1 any';
  return [
    ...defineList(appliance, name, [separateIpv6 ? 'deny ip host ::2 any' : filler], separateIpv6),
    appliance.clear(`${separateIpv6 ? 'ipv6 ' : ''}access-list ${name}`),
  ];
}
