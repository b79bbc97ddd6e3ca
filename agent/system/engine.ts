import { setFlagsFromString } from 'node:v8';

/** Sets flags of V8 that were measured on Node 20. Later versions lack some, and are left as they are. */
export function tuneNode20(...flags: string[]): void {
  if (process.versions.node.startsWith('20.')) for (const flag of flags) setFlagsFromString(flag);
}
