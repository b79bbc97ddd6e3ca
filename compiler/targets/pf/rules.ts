import { networks, surroundingsOf } from '../../analysis/walk/surroundings.js';
import { bound } from '../../conditions/bounds.js';
import { all, isValue } from '../../conditions/build.js';
import { ALWAYS, conjuncts } from '../../conditions/condition.js';
import { normalize, overlaps, span } from '../../model/ranges.js';
import { PROTOCOL } from '../../model/services.js';
import { noteAskedBy, noteLeftBy } from '../../processors/interfaces/platform.js';
import type { Step } from '../../processors/interfaces/steps.js';
import { warnAbout } from '../../processors/interfaces/warnings.js';
import { unsupported } from '../../processors/processor.js';
import type { Rule } from '../../resolve/resolved.js';
import { networksIn, words } from '../bsd-text.js';
import { counterName } from '../inventory.js';
import { blockText } from './actions.js';
import { isStrayNote } from './dispatch.js';
import { Lines, type Place } from './lines.js';
import { addressesText } from './matches.js';
import { list } from './names.js';

/** FreeBSD's kernel skips anchors below a depth of 32, and a path of our names must fit 1,023 characters. */
const MAX_DEPTH = 28;
/** These always carry the option Router Alert, for which pf would drop them. */
const ALERTING = { protocols: [...span(2), ...span(46)], listeners: [...span(130, 132), ...span(143)] };

/** The filter rules of one family. */
export class Rules extends Lines {
  private anchors = 0;

  filters(steps: readonly Step[], place: Place): string[] {
    return this.list(steps, (step) => this.filter(step, place));
  }

  /** `body` prints what is inside. */
  anchor(step: Step, place: Place, body: (inside: Place) => string[]): string[] {
    const { origin, action } = step;
    if (place.depth >= MAX_DEPTH) throw unsupported(origin, `written for pf, its anchors nest over ${MAX_DEPTH} deep`);
    const title = action.kind === 'branch' ? action.list.replace(/[^a-z\d]+/gi, '_').slice(0, 24) : '';
    const name = [`g${this.family}`, ++this.anchors, title].filter(Boolean).join('_');
    const match = this.read(step, place, false);
    const head = words(
      `anchor "${name}"`,
      place.side,
      this.where(match),
      addressesText(match, this.family, origin),
      this.asked(match),
      match.code,
    );
    const inside = { ...place, around: [...place.around, ...conjuncts(step.match)], depth: place.depth + 1 };
    const lines = body(inside);
    // pfctl does not load an empty anchor, which would keep the rules that an earlier ruleset had under its name.
    return lines.length === 0 ? [] : [`${head} {`, ...lines.map((line) => `  ${line}`), '}'];
  }

  private filter(step: Step, place: Place): string[] {
    const { body, origin, action } = step;
    if (body) return this.anchor(step, place, (inside) => this.filters(body, inside));
    if (isValue(step.match, 'path')) return [this.localLine(step, place)];
    const { context, actions, settings } = this.tools;
    const { modern, release } = context.dialect;
    const doers = [...(step.carried ?? []), step];
    const has = (kind: string): Rule[] => doers.filter(({ effects }) => effects.some((effect) => effect.kind === kind));
    const clamp = step.effects.find((effect) => effect.kind === 'clampMss');
    if (clamp)
      warnAbout(
        context,
        origin,
        'pf cannot fit the segment size to the route; give one with the option pf_scrub_maxmss',
      );
    if (clamp && action.kind === 'continue') return [];

    const passes = !place.turn && (action.kind === 'accept' || action.kind === 'translate');
    const blocks = action.kind === 'drop' || action.kind === 'reject';
    const custom = action.kind === 'custom' ? this.customAction(action.code, origin) : undefined;
    // Inside an anchor of ours, a plain name would be that of an anchor below it.
    const code = place.depth > 0 ? custom?.replace(/^anchor "(?!\/)/, '$&/') : custom;
    const isAnchor = code?.startsWith('anchor');
    // The older pf has no "match". A rule that is not the last to match still leaves its tag.
    const verb = code ?? (passes ? 'pass' : blocks ? blockText(step, this.family) : modern ? 'match' : 'block drop');
    const logs = !isAnchor && (has('log').length > 0 || (settings.logsDefault && origin.id === 'glacis:default'));
    const counted = has('count').filter((rule) => !context.uncounted.has(rule.origin.id));
    const label =
      !isAnchor && counted.length > 0 && `label "${counted.map((rule) => counterName(rule.origin)).join(' ')}"`;
    const note = noteLeftBy(step);
    const tag = note !== undefined ? this.tags.note(note) : action.kind !== 'continue' && !code && place.turn?.[1];
    const isStray = [...place.around, ...conjuncts(step.match)].some((part) => isStrayNote(noteAskedBy(part)));
    // From 6.9 a route needs a state, which a stray must not be given.
    const route = passes && !(isStray && release >= 69) ? actions.route(doers, this.family) : undefined;
    const decides = step.effects.some(({ kind }) => kind === 'count');
    const state = !passes
      ? undefined
      : isStray
        ? 'no state'
        : decides
          ? actions.state(origin, place.side === 'in', settings.modulatesState)
          : 'keep state';

    return this.variants(step, place, (match, translation) => {
      if (place.turn && !isAnchor) match.tagged = `tagged ${place.turn[0]}`;
      const written = words(match.code, match.protocolCode);
      const mayBeTcp = (match.protocols ?? [PROTOCOL.tcp]).includes(PROTOCOL.tcp) && !match.protocolCode;
      const anyFlags =
        passes &&
        !isStray &&
        !match.flags &&
        mayBeTcp &&
        !/\bflags\b/.test(written) &&
        !match.options.includes('fragment');
      return words(
        words(verb, place.side, logs && 'log', (passes || blocks || code?.startsWith('block')) && 'quick'),
        words(this.where(match), !modern && route, addressesText(match, this.family, origin), anyFlags && 'flags any'),
        words(
          this.asked(match),
          match.code,
          !/\bstate\b/.test(written) && state,
          passes && this.alerts(step, place) && 'allow-opts',
        ),
        words(!blocks && actions.queue(doers), label, tag && `tag ${tag}`),
        words(translation && `${place.side === 'in' ? 'rdr-to' : 'nat-to'} ${translation}`, modern && route),
      );
    });
  }

  private alerts({ match }: Step, { around }: Place): boolean {
    const whole = all([...around, match]);
    const [protocols, types] = [bound(whole, 'protocol'), bound(whole, 'icmp6Type')];
    return types
      ? overlaps(types, ALERTING.listeners)
      : protocols !== undefined && overlaps(protocols, ALERTING.protocols);
  }

  /** Tags the packets that the host takes for itself. */
  private localLine(step: Step, place: Place): string {
    const { context, names } = this.tools;
    const { family } = this;
    const { own, broadcast, multicast } = surroundingsOf(context.firewall, family);
    const fixed = names.table(
      networksIn(normalize([...own, ...broadcast, ...multicast, ...networks(family, 'fe80::/10')]), family),
    );
    const dynamic = context.firewall.devices.filter((device) => device.dynamic && family === 4);
    const broadcasts = dynamic.map(
      ({ name }) => `(${name === '*' ? 'self' : names.device(name, step.origin)}:broadcast)`,
    );
    const [line = ''] = this.filter({ ...step, match: ALWAYS }, place);
    return line.replace(' all ', ` from any to ${list(['(self)', ...broadcasts, fixed])} `);
  }
}
