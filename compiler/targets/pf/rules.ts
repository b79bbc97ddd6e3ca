/** The rules of one family as lines. */
import { surroundingsOf, networks } from '../../analysis/walk/surroundings.js';
import { all, isValue } from '../../conditions/build.js';
import { bound } from '../../conditions/bounds.js';
import { ALWAYS, conjuncts, nameMatches, type Condition, type Side } from '../../conditions/condition.js';
import type { End } from '../../conditions/fields.js';
import { printable } from '../../diagnostic.js';
import type { Family } from '../../model/ip.js';
import { members, normalize, overlaps, span } from '../../model/ranges.js';
import { PROTOCOL } from '../../model/services.js';
import { noteAskedBy, noteLeftBy } from '../../processors/interfaces/platform.js';
import { warnAbout } from '../../processors/interfaces/prepare.js';
import type { Step } from '../../processors/interfaces/steps.js';
import { unsupported } from '../../processors/processor.js';
import { describeOrigin, soleTranslation, type Origin, type Rule } from '../../resolve/resolved.js';
import { counterName } from '../inventory.js';
import { blockText, type Actions } from './actions.js';
import type { Context } from './context.js';
import { isStrayNote } from './dispatch.js';
import { addressesText, customCode, readMatch, words, type Match, type Vocabulary } from './matches.js';
import { list, networksIn, type Names } from './names.js';
import type { Settings } from './settings.js';
import type { Tags } from './tags.js';

/** pfctl allows 64. */
const MAX_DEPTH = 60;
/** These always carry the option Router Alert, for which pf would drop them. */
const ALERTING = { protocols: [...span(2), ...span(46)], listeners: [...span(130, 132), ...span(143)] };

/** Where a rule stands. */
export interface Place {
  readonly side: Side;
  /** The tests of the anchors around it. */
  readonly around: readonly Condition[];
  readonly depth: number;
  /** On OpenBSD every matching rule translates, so those of destination NAT take only packets with the first tag, and give them the second. */
  readonly turn?: readonly [waiting: string, done: string];
}

export interface Tools {
  readonly context: Context;
  readonly names: Names;
  readonly actions: Actions;
  readonly settings: Settings;
}

export class Rules {
  private readonly vocabulary: Vocabulary;
  private anchors = 0;

  constructor(
    private readonly tools: Tools,
    private readonly family: Family,
    private readonly tags: Tags,
  ) {
    this.vocabulary = { names: tools.names, family, tag: (test, origin) => tags.asked(test, origin) };
  }

  /** Each run of lines from one rule of the policy is headed by its name. */
  list(steps: readonly Step[], print: (step: Step) => string[]): string[] {
    let last: string | undefined;
    return steps.flatMap((step) => {
      const lines = print(step);
      const isBorrowed = step.body && step.action.kind === 'branch' && step.origin.action !== 'branch';
      const heading =
        lines.length > 0 && !isBorrowed && step.origin.id !== last ? [`# ${provenance(step.origin)}`] : [];
      last = isBorrowed ? undefined : step.origin.id;
      return [...heading, ...lines];
    });
  }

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
    return [`${head} {`, ...body(inside).map((line) => `  ${line}`), '}'];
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
    const code = action.kind === 'custom' ? this.customAction(action.code, origin) : undefined;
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

  /** A rule of the older dialect's own lists for translation. */
  nat(step: Step, side: Side): string[] {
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
      if (code) return `${keyword}-${code} ${addresses}`;
      const tags = words(note !== undefined && `tag ${this.tags.note(note)}`, match.tagged);
      return words(!translation && 'no', keyword, logs && 'log', addresses, tags, translation && `-> ${translation}`);
    });
  }

  /** One line, or one for each interface where the translation is to the interface's own address. */
  private variants(step: Step, place: Place, line: (match: Match, translation?: string) => string): string[] {
    const [translation, end] = (step.action.kind === 'translate' && soleTranslation(step.action)) || [];
    if (!translation || !end) return [line(this.read(step, place, true))];
    const { origin } = step.carried?.find(({ action }) => action.kind === 'translate') ?? step;
    const devices = translation.to.kind === 'interface' ? this.devicesOf(step, place, origin, end) : [undefined];
    return devices.map((device) => {
      const match = this.read(step, place, true);
      if (device) match.on = this.tools.names.device(device, origin);
      if (translation.ports) match.protocols = [PROTOCOL[translation.ports.transport]];
      return line(match, this.tools.actions.translation(translation, end, origin, this.family, match, device));
    });
  }

  private devicesOf(step: Step, { around }: Place, origin: Origin, end: End): string[] {
    const { firewall, loopbacks } = this.tools.context;
    const tests = [...around, ...conjuncts(step.match)];
    const allows = (name: string): boolean =>
      tests.every((part) => {
        const test = part.kind === 'not' ? part.of : part;
        return (
          test.kind !== 'interface' || test.names.some((pattern) => nameMatches(pattern, name)) === (test === part)
        );
      });
    const listed = firewall.devices.filter(
      (device) => !device.loopback && (device.dynamic || device.addresses.length > 0),
    );
    const devices = [...listed.map(({ name }) => name), ...loopbacks].filter(allows);
    const wildcard = devices.find((name) => name.endsWith('*'));
    if (wildcard)
      throw unsupported(
        origin,
        `pf cannot translate the ${end} to the address of "${wildcard}"; list each interface by its name`,
      );
    return devices;
  }

  /** Some tests need the protocol on their own line, though an anchor around it has settled that. */
  private read(step: Step, { around }: Place, mayList: boolean): Match {
    const match = readMatch(step.match, step.origin, this.vocabulary, mayList);
    if (step.action.kind === 'reject' && step.action.resetTcp) match.protocols = [PROTOCOL.tcp];
    if (match.options.some((option) => option.startsWith('user')))
      match.protocols ??= members(bound(all(around), 'protocol') ?? [])
        .map(Number)
        .filter((each) => each === PROTOCOL.tcp || each === PROTOCOL.udp);
    if (match.protocols?.length === 0) match.protocols = [PROTOCOL.tcp, PROTOCOL.udp];
    return match;
  }

  private where({ on }: Match): string | undefined {
    return on && `on ${on}`;
  }

  private asked(match: Match): string {
    return words(match.flags, ...match.options, match.tagged);
  }

  private alerts({ match }: Step, { around }: Place): boolean {
    const whole = all([...around, match]);
    const [protocols, types] = [bound(whole, 'protocol'), bound(whole, 'icmp6Type')];
    return types
      ? overlaps(types, ALERTING.listeners)
      : protocols !== undefined && overlaps(protocols, ALERTING.protocols);
  }

  private customAction(code: string, origin: Origin): string {
    const text = customCode(code, origin);
    if (/^(anchor "[^"]+"|block\b.*)$/.test(text) || (text === 'match' && this.tools.context.dialect.modern))
      return text;
    throw unsupported(origin, 'on pf, a custom action is block with its options, or anchor "NAME"');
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

/** A backslash at the end of a comment would make the next line part of it. */
export function commentText(text: string): string {
  return printable(text).replaceAll('\\', '_').slice(0, 120).trim();
}

function provenance(origin: Origin): string {
  if (origin.position < 0) return origin.comment;
  const [summary = ''] = origin.comment.trim().split(/\r?\n/, 1);
  return commentText(`${describeOrigin(origin)}${summary && `: ${summary}`}`);
}
