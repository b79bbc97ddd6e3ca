import type { SourcePosition } from '../../diagnostic.js';
import type { Family } from '../../model/ip.js';
import type { PlatformCode } from '../../model/services.js';
import type { TableName } from './dump.js';

/** What the translation of one rule depends on, beyond its own words. */
export interface Setting {
  readonly family: Family;
  readonly table: TableName;
  readonly at: SourcePosition;
  /** In the table nat, the one end that the rule's chain can translate. */
  readonly end?: 'snat' | 'dnat';
  /** The rule set that a chain of this table becomes. */
  chain(name: string): string | undefined;
  /** The name under which rules use an interface, which is then listed for the firewall. */
  device(name: string): string | undefined;
  /** The address group that an ipset becomes, if it can be one. */
  set(name: string): string | undefined;
  /** Several rules draw on the hashlimit table of this name. */
  isShared(hashlimit: string): boolean;
  /** Records code that the model does not understand. */
  keep(code: PlatformCode): PlatformCode;
}

/** The part that is common to the whole import. */
export type SharedSetting = Pick<Setting, 'device' | 'set' | 'isShared' | 'keep'>;
