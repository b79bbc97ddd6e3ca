import type { PlanBody, RolloutView, SourceView } from '../../api.js';
import { Store } from '../data/store.js';
import { base64Of, type FileText } from './file-text.js';

/** The name under which the policy itself stands among its files. */
export const MAIN = '';

export interface Draft extends Pick<SourceView, 'path' | 'target' | 'firewalls' | 'label'> {
  /** The revision that it builds on, and whose other files it has. */
  readonly base?: number;
  readonly quick?: boolean;
  readonly retry?: boolean;
  /** Only those that differ from that revision's. */
  readonly files: Readonly<Record<string, FileText>>;
}

/** It lasts as long as the tab, through reloads and through signing in again. */
export const draft = new Store<Draft | null>(null, { storage: 'sessionStorage', key: 'glacis.draft.1' });

/** The plan that was last made from the draft. Rolling that out is the end of the draft. */
export const planned = new Store<string | null>(null, { storage: 'sessionStorage', key: 'glacis.plan.1' });
draft.subscribe(() => planned.set(null));

/** The newest revision that has not been taken back. Building on one that has would bring its fault in again. */
export function currentRevision(rollouts: readonly RolloutView[]): number | undefined {
  return (rollouts.find(({ state }) => state !== 'rolled-back' && state !== 'rolling-back') ?? rollouts[0])?.revision;
}

/** What a check and a plan both take. */
export function bodyOf({ base, path, target, firewalls, label, files }: Draft, main: FileText): PlanBody {
  const others = Object.entries(files).filter(([name]) => name !== MAIN);
  const externals = { files: Object.fromEntries(others.map(([name, file]) => [name, base64Of(file)])) };
  return { path, target, firewalls, label, content: base64Of(main), externals, externalsFrom: base };
}

export const STARTER = `# The first rule that accepts, denies or rejects a packet decides. What no rule decides is dropped.
glacis: 1

firewalls:
  server:
    rules:
      - { name: SSH, accept: ssh, to: firewall }
      - { name: Web, accept: [http, https], to: firewall }
      - { name: Outbound, accept: any, from: firewall }

tests:
  - { name: Databases stay closed, service: postgresql, from: not firewall, to: firewall, expect: deny }
`;
