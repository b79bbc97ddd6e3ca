export type IptablesBackend = 'legacy' | 'nft';

/** The host's own configuration. `glacis-agent run` takes it from its flags, and saves it for the other commands. */
export interface Settings {
  /** Folders that a bundle's table files may be in. Relative paths start at the first. */
  readonly tableDirs: readonly string[];
  readonly allowScripts: boolean;
  /** Networks that a bundle's table URLs may reach although they are the host itself or link-local. */
  readonly urlNetworks: readonly string[];
  /** Networks that no table may block, beside the controller. */
  readonly protect: readonly string[];
  /** DNS servers for run-time names, in place of the system's. */
  readonly resolvers: readonly string[];
  /** Absent: the one that the `iptables` command uses. */
  readonly iptablesBackend?: IptablesBackend;
  /** Turn down a policy that has a table which cannot be loaded. */
  readonly requireTables: boolean;
  readonly confirmWithinSeconds: number;
  readonly checkSeconds: number;
  readonly counterSeconds: number;
}

export const DEFAULT_STATE_DIR = '/var/lib/glacis-agent';

export const DEFAULT_SETTINGS: Settings = {
  tableDirs: ['/etc/glacis/tables'],
  allowScripts: false,
  urlNetworks: [],
  protect: [],
  resolvers: [],
  requireTables: false,
  confirmWithinSeconds: 60,
  checkSeconds: 5,
  counterSeconds: 10,
};
