type Settings = readonly { readonly key: string; readonly value: string }[];

const SAFE_KEY = /^(ipv4|ipv6|netfilter|bridge)(\/\w[\w.-]*){1,3}$/;
const SAFE_VALUE = /^-?\d{1,19}( \d{1,19}){0,3}$/;

export function checkKernelSettings(settings: Settings): void {
  const unsafe = settings.find(({ key, value }) => !SAFE_KEY.test(key) || !SAFE_VALUE.test(value));
  if (unsafe)
    throw new Error(
      `a policy may not set the kernel's ${JSON.stringify(unsafe.key)} to ${JSON.stringify(unsafe.value)}`,
    );
}

/** A policy names its settings as Linux does. */
export const BSD_SETTINGS: ReadonlyMap<string, string> = new Map([
  ['ipv4/ip_forward', 'net.inet.ip.forwarding'],
  ['ipv6/conf/all/forwarding', 'net.inet6.ip6.forwarding'],
]);

/** Forwarding changes other settings, so it is written first. */
export function forwardingFirst<T>(settings: readonly T[], keyOf: (setting: T) => string): T[] {
  const rank = (setting: T): number => Number(!keyOf(setting).includes('forward'));
  return settings.toSorted((a, b) => rank(a) - rank(b));
}
