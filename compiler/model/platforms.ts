/** PIX, ASA and the Firewall Services Module, which share a command language. */
export function isAppliance(platform: string): boolean {
  return platform === 'pix' || platform === 'fwsm';
}

export function isCisco(platform: string): boolean {
  return isAppliance(platform) || platform === 'iosacl';
}

/** The packet filters of the BSDs. They keep state by themselves, and have no rules apart for the firewall's own traffic. */
export function isBsd(platform: string): boolean {
  return ['pf', 'ipf', 'ipfilter', 'ipfw'].includes(platform);
}

/** The target that compiles for a platform. */
export function targetOfPlatform(platform: string): string {
  return isAppliance(platform) ? 'pix' : platform === 'ipf' ? 'ipfilter' : platform;
}
