import type { Side } from '../../conditions/condition.js';
import { noteLeftBy } from '../../processors/interfaces/platform.js';
import { isForeignMark } from '../../processors/interfaces/questions.js';
import { testsOf, type Step } from '../../processors/interfaces/steps.js';
import { warnAbout } from '../../processors/interfaces/warnings.js';
import { unsupported } from '../../processors/processor.js';
import { words } from '../bsd-text.js';
import { Lines } from './lines.js';
import { addressesText, type Match } from './matches.js';

/** The older dialect's own lists for translation. */
export class NatRules extends Lines {
  lines(steps: readonly Step[], side: Side): string[] {
    return this.list(steps, (step) => this.nat(step, side));
  }

  private nat(step: Step, side: Side): string[] {
    const { origin, action } = step;
    const keyword = side === 'in' ? 'rdr' : 'nat';
    const place = { side, around: [], depth: 0 };
    const logs = step.effects.some(({ kind }) => kind === 'log');
    if (action.kind === 'continue') {
      if (logs) warnAbout(this.tools.context, origin, 'this pf logs only the NAT rule that decides');
      return [];
    }
    const code = action.kind === 'custom' ? this.customAction(action.code, origin) : undefined;
    if (code && !code.startsWith('anchor'))
      throw unsupported(origin, 'in this pf, the custom action of a NAT rule can only be an anchor');
    const note = noteLeftBy(step);
    return this.variants(step, place, (match, translation) => {
      const more = words(match.flags, ...match.options, match.code);
      if (more) throw unsupported(origin, `in this pf, a NAT rule cannot ask "${more}"`);
      const addresses = words(this.where(match), addressesText(match, this.family, origin));
      if (code) return this.anchor(step, side, match, `${keyword}-${code} ${addresses}`);
      const tags = words(note !== undefined && `tag ${this.tags.note(note)}`, match.tagged);
      return words(!translation && 'no', keyword, logs && 'log', addresses, tags, translation && `-> ${translation}`);
    });
  }

  /** Such a line can ask less than a NAT rule can. */
  private anchor({ origin, match: condition }: Step, side: Side, match: Match, line: string): string {
    if (testsOf(condition, isForeignMark).length > 0)
      throw unsupported(origin, 'in this pf, a NAT rule that leads to an anchor cannot ask for a tag');
    if (side === 'in' && (match.sourcePort ?? /\D/.exec(match.destinationPort ?? '')))
      throw unsupported(
        origin,
        'in this pf, a NAT rule that leads to an anchor can ask for one destination port, and no other',
      );
    if (match.tagged && origin.position > 0)
      warnAbout(
        this.tools.context,
        origin,
        "in this pf, the anchor's rules may translate a source before earlier NAT rules do",
      );
    return line;
  }
}
