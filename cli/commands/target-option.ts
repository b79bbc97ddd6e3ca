import { Option } from 'commander';
import { printable } from '../../compiler/diagnostic.js';

/** Written out, so that showing the help does not load the compiler. */
export const TARGET_CHOICES = ['nftables', 'iptables', 'pf', 'ipfilter', 'ipfw', 'pix', 'iosacl'];

/** The choices are for the help and completion. The compiler refuses other names itself. */
export function targetOption(meaning: string): Option {
  const option = new Option('--target <target>', `${meaning}, in place of each firewall's own`);
  option.argChoices = TARGET_CHOICES;
  return option;
}

/** A `.fwb` file may hold code for platforms that we do not compile for, so another name is only suspect. */
export function codeTargetOption(): Option {
  return targetOption('the platform whose custom code applies').argParser((name) => {
    if (!TARGET_CHOICES.includes(name))
      console.error(printable(`glacis: warning: "${name}" is none of the targets ${TARGET_CHOICES.join(', ')}`));
    return name;
  });
}
