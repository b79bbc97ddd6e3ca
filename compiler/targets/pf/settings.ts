/** The lines before the rules: options and normalization. */
import { FAMILIES } from '../../model/ip.js';
import { warnOfFirewall } from '../../processors/interfaces/warnings.js';
import { familyWord, words } from '../bsd-text.js';
import { NativeOptions } from '../native-options.js';
import type { Context } from './context.js';

const LIMITS = ['frags', 'states', 'src-nodes', 'tables', 'table-entries'];
// prettier-ignore
const TIMEOUTS = ['tcp.first', 'tcp.opening', 'tcp.established', 'tcp.closing', 'tcp.finwait', 'tcp.closed', 'udp.first', 'udp.single',
  'udp.multiple', 'icmp.first', 'icmp.error', 'other.first', 'other.single', 'other.multiple'];
const OPTIMIZATIONS = ['normal', 'high-latency', 'satellite', 'aggressive', 'conservative'];
const PROLOG_PLACES = ['pf-file-top', 'pf-file-after-set', 'pf-file-after-scrub', 'pf-file-after-tables'] as const;

/** Room for a blocklist of a million entries, twice, as replacing one needs. */
const TABLE_ENTRIES = 2_000_000;
const USUAL_TABLE_ENTRIES = 100_000;

export class Settings {
  private readonly options: NativeOptions;
  private readonly fromEditor: boolean;
  readonly modulatesState: boolean;
  readonly logsDefault: boolean;
  /** Where in the file the prolog goes, unless it is a shell script. */
  readonly prologPlace?: (typeof PROLOG_PLACES)[number];

  constructor(private readonly context: Context) {
    const { semantics, platform } = context.firewall.firewall;
    this.options = new NativeOptions(context.firewall);
    this.fromEditor = semantics === 'fwbuilder' && platform === 'pf';
    this.modulatesState = this.options.flag('pf_modulate_state');
    this.logsDefault = this.options.flag('fallback_log');
    this.prologPlace = PROLOG_PLACES.find((place) => place === this.options.text('prolog_place').replaceAll('_', '-'));
    // Older editors wrote these, and the compiler of Firewall Builder does not read them.
    this.options.skip(/^(modulate_state|pf_set_limits|pf_set_timeouts)$/);
  }

  /** The editor keeps a number whose switch is off. Elsewhere the number alone is enough. */
  private switched(name: string, toggle: string, max?: number): number | undefined {
    const { options, fromEditor } = this;
    const isOn = options.flag(toggle) || (!fromEditor && options.text(toggle) === '');
    return isOn ? options.positive(name, max) : void options.text(name);
  }

  /** `entries`: those of the constant tables, or nothing if the agent fills some. */
  set(entries: number | undefined): string[] {
    const { options } = this;
    const key = (name: string): string => name.replace(/[.-]/, '_');
    const needed =
      entries === undefined
        ? TABLE_ENTRIES
        : entries > USUAL_TABLE_ENTRIES / 2
          ? 2 * entries + USUAL_TABLE_ENTRIES
          : undefined;
    const limit = (name: string): number | undefined => {
      const given = this.switched(`pf_limit_${key(name)}`, `pf_do_limit_${key(name)}`);
      if (name === 'table-entries') return given ?? needed;
      if (name !== 'tables' || given === undefined || this.context.dialect.modern) return given;
      return void warnOfFirewall(this.context, 'pf_limit_tables is left out, because FreeBSD refuses it');
    };
    const limits = LIMITS.map((name) => [name, limit(name)]);
    const timeouts = [
      ...['interval', 'frag'].map((name) => [name, this.switched(`pf_timeout_${name}`, `pf_do_timeout_${name}`)]),
      ...TIMEOUTS.map((name) => [name, this.switched(`pf_${key(name)}`, `pf_set_${key(name)}`)]),
      ...['start', 'end'].map((name) => [`adaptive.${name}`, this.switched(`pf_adaptive_${name}`, 'pf_set_adaptive')]),
    ];
    const levels = this.context.dialect.modern
      ? ['emerg', 'alert', 'crit', 'err', 'warning', 'notice', 'info', 'debug']
      : ['urgent', 'misc', 'loud'];
    const choices = [
      ['optimization', options.choice('pf_optimization', OPTIMIZATIONS)],
      ['state-policy', options.choice('pf_state_policy', ['if-bound', 'floating'])],
      // Older parsers take the level "debug" for the keyword.
      ['debug', options.choice('pf_set_debug', levels)?.replace(/^debug$/, '"$&"')],
    ];
    if (options.choice('pf_block_policy', ['drop', 'return']) === 'return')
      warnOfFirewall(this.context, 'pf_block_policy is not applied: Deny always drops in silence, and Reject answers');
    const lines = (kind: string, pairs: (string | number | undefined)[][]): string[] =>
      pairs.flatMap(([name, value]) => (value === undefined ? [] : words('set', kind, `${name} ${value}`)));
    // pfctl's optimizer would merge and reorder rules that are counted apart.
    return [
      'set ruleset-optimization none',
      ...lines('', choices),
      ...lines('limit', limits),
      ...lines('timeout', timeouts),
    ];
  }

  /** Fragments are reassembled, as on Linux, unless the policy comes from the editor with scrubbing off. */
  scrub(): { options: string[]; rules: string[] } {
    const { options, fromEditor } = this;
    const { dialect, firewall } = this.context;
    const isOn = options.flag('pf_do_scrub') || (!fromEditor && options.text('pf_do_scrub') === '');
    const [noDf, randomId, tcp, reassembles] = ['no_df', 'random_id', 'reassemble_tcp', 'reassemble'].map((name) =>
      options.flag(`pf_scrub_${name}`),
    );
    const ttl = this.switched('pf_scrub_minttl', 'pf_scrub_use_minttl', 255);
    const mss = this.switched('pf_scrub_maxmss', 'pf_scrub_use_maxmss', 65535);
    const buffers = ['pf_scrub_fragm_crop', 'pf_scrub_fragm_drop_ovl'].filter((name) => options.flag(name));
    if (!isOn) return { options: [], rules: [] };
    if (buffers.length > 0)
      warnOfFirewall(this.context, `${buffers.join(' and ')} is gone from pf, so fragments are reassembled`);

    const rules = FAMILIES.filter((family) => firewall.families[family]).flatMap((family) => {
      const inet = familyWord(family);
      const inward = [family === 4 && noDf && 'no-df', tcp && 'reassemble tcp'];
      const outward = [
        family === 4 && randomId && 'random-id',
        ttl !== undefined && `min-ttl ${ttl}`,
        mss !== undefined && `max-mss ${mss}`,
      ];
      const line = (side: string, parts: (string | false | undefined)[]): string[] => {
        const text = words(...parts);
        if (text === '') return [];
        return [dialect.modern ? `match ${side} ${inet} all scrub (${text})` : words('scrub', side, inet, 'all', text)];
      };
      const whole = !dialect.modern && 'fragment reassemble';
      // The older pf reassembles TCP only in a rule for both directions, and applies only the first rule that matches.
      if (tcp && !dialect.modern) return line('', [...inward, ...outward, whole]);
      return [...line('in', [...inward, whole]), ...line('out', outward)];
    });
    return { options: dialect.modern && reassembles && noDf ? ['set reassemble yes no-df'] : [], rules };
  }

  /** Once every line has been written. */
  reportUnused(): void {
    const { unused } = this.options;
    if (unused.length > 0)
      warnOfFirewall(this.context, `options that the pf target does not apply: ${unused.join(', ')}`);
  }
}
