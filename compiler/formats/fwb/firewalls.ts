import { Diagnostics } from '../../diagnostic.js';
import type { Cluster, Firewall } from '../../model/firewall.js';
import type { XmlElement } from '../xml.js';
import { keywordsOf, readClusterGroup, readMachine } from './addresses.js';
import { IRRELEVANT_FIREWALL_OPTIONS, readFirewallOptions } from './options.js';
import { onPlatform } from './platform-options.js';
import { readRuleSets } from './rule-sets.js';
import { Attributes, childrenOf, Options } from './values.js';

/** Never fails: what is wrong with a firewall stays with it, and is reported when it is compiled. */
export function readFirewall(element: XmlElement, version: readonly number[]): Firewall {
  const diagnostics = new Diagnostics();
  const attributes = new Attributes(element);
  const written = new Options(element);
  const ruleSets = readRuleSets(element, version, written);
  const platform = attributes.text('platform').toLowerCase();
  const options = diagnostics.attempt(() =>
    onPlatform(readFirewallOptions(written), written, platform, attributes.text('host_OS')),
  );

  const ignored = options ? written.ignored(IRRELEVANT_FIREWALL_OPTIONS) : [];
  if (ignored.length > 0) {
    const hint = ignored.includes('use_kerneltz') ? '; times are UTC unless glacis_time_zone names a zone' : '';
    diagnostics.add('warning', written.at, `ignored options: ${ignored.join(', ')}${hint}`);
  }
  for (const { tag, at } of element.children) {
    if (!PARTS.includes(tag)) diagnostics.add('error', at, `<${tag}> is no part of a Firewall`);
  }
  const inactive = diagnostics.attempt(() => attributes.flag('inactive')) ?? false;
  return {
    kind: 'firewall',
    ...readMachine(element),
    semantics: 'fwbuilder',
    labels: readLabels(element),
    platform,
    version: attributes.text('version'),
    hostOs: attributes.text('host_OS'),
    inactive,
    ruleSets,
    options: options ?? readFirewallOptions(new Options({ ...element, children: [] })),
    diagnostics: diagnostics.all,
  };
}

/** The keyword `site=ams` is that label, and a bare one is a label with an empty value. */
function readLabels(element: XmlElement): Record<string, string> {
  const pairs = keywordsOf(element).map(
    (word) => [word.replace(/=.*/s, '').trim(), word.replace(/^[^=]*=?/, '').trim()] as const,
  );
  return Object.fromEntries(pairs.filter(([key]) => key !== ''));
}

const PARTS = ['NAT', 'Policy', 'Routing', 'Interface', 'Management', 'FirewallOptions', 'HostOptions'];

export function readCluster(element: XmlElement, version: readonly number[]): Cluster {
  return {
    kind: 'cluster',
    ...readMachine(element),
    inactive: new Attributes(element).flag('inactive'),
    ruleSets: readRuleSets(element, version, new Options(element)),
    labels: readLabels(element),
    stateSync: childrenOf(element, 'StateSyncClusterGroup').map(readClusterGroup),
  };
}
