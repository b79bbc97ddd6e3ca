import { Option } from 'commander';

/** Written out, so that showing the help does not load the compiler. */
export const TARGET_CHOICES = ['nftables', 'iptables', 'pf', 'ipfilter', 'ipfw', 'pix', 'iosacl'];

/** The choices are for the help and completion. The compiler refuses other names itself. */
export function targetOption(meaning: string): Option {
  const option = new Option('--target <target>', `${meaning}, in place of each firewall's own`);
  option.argChoices = TARGET_CHOICES;
  return option;
}
