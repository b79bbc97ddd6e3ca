/** What the filter rules and the older dialect's NAT rules have in common. */
import { bound } from '../../conditions/bounds.js';
import { all } from '../../conditions/build.js';
import { conjuncts, nameMatches, type Condition, type Side } from '../../conditions/condition.js';
import type { End } from '../../conditions/fields.js';
import type { Family } from '../../model/ip.js';
import { members } from '../../model/ranges.js';
import { PROTOCOL } from '../../model/services.js';
import type { Step } from '../../processors/interfaces/steps.js';
import { unsupported } from '../../processors/processor.js';
import { describeOrigin, soleTranslation, type Origin } from '../../resolve/resolved.js';
import { commentText, words } from '../bsd-text.js';
import { summaryOf } from '../summary.js';
import type { Actions } from './actions.js';
import type { Context } from './context.js';
import { customCode, readMatch, type Match, type Vocabulary } from './matches.js';
import type { Names } from './names.js';
import type { Settings } from './settings.js';
import type { Tags } from './tags.js';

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

export abstract class Lines {
  private readonly vocabulary: Vocabulary;

  constructor(
    protected readonly tools: Tools,
    protected readonly family: Family,
    protected readonly tags: Tags,
  ) {
    this.vocabulary = { names: tools.names, family, tag: (test, origin) => tags.asked(test, origin) };
  }

  /** Each run of lines from one rule of the policy is headed by its name. */
  protected list(steps: readonly Step[], print: (step: Step) => string[]): string[] {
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

  /** One line, or one for each interface where the translation is to the interface's own address. */
  protected variants(step: Step, place: Place, line: (match: Match, translation?: string) => string): string[] {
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
  protected read(step: Step, { around }: Place, mayList: boolean): Match {
    const match = readMatch(step.match, step.origin, this.vocabulary, mayList);
    if (step.action.kind === 'reject' && step.action.resetTcp) match.protocols = [PROTOCOL.tcp];
    if (match.options.some((option) => option.startsWith('user')))
      match.protocols ??= members(bound(all(around), 'protocol') ?? [])
        .map(Number)
        .filter((each) => each === PROTOCOL.tcp || each === PROTOCOL.udp);
    if (match.protocols?.length === 0) match.protocols = [PROTOCOL.tcp, PROTOCOL.udp];
    return match;
  }

  protected where({ on }: Match): string | undefined {
    return on && `on ${on}`;
  }

  protected asked(match: Match): string {
    return words(match.flags, ...match.options, match.tagged);
  }

  protected customAction(code: string, origin: Origin): string {
    const text = customCode(code, origin);
    if (/^(anchor "[^"]+"|block\b.*)$/.test(text) || (text === 'match' && this.tools.context.dialect.modern))
      return text;
    throw unsupported(origin, 'on pf, a custom action is block with its options, or anchor "NAME"');
  }
}

function provenance(origin: Origin): string {
  if (origin.id === 'glacis:kind-of-packet') return 'kind of packet: these rules only tag, and later ones decide';
  if (origin.position < 0) return origin.comment;
  const summary = summaryOf(origin);
  return commentText(`${describeOrigin(origin)}${summary && `: ${summary}`}`);
}
