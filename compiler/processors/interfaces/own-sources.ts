/**
 * Where `out` sees a translated source, the firewall's own packets lose theirs before any filter rule has met them. So
 * it is NAT that must note which rules are left for each.
 */
import { EMPTY, type Node } from '../../analysis/sets/nodes.js';
import { surroundingsOf } from '../../analysis/walk/surroundings.js';
import { all, valueIn } from '../../conditions/build.js';
import { ALWAYS, type Test } from '../../conditions/condition.js';
import { addressField } from '../../conditions/fields.js';
import { describeOrigin } from '../../resolve/resolved.js';
import { derived } from '../processor.js';
import { byClass } from './classes.js';
import { leaveNote } from './platform.js';
import { isAbout, isForeignMark } from './questions.js';
import type { Scene } from './scene.js';
import { asks, everyStep, firstTest, inline, joined, testsOf, withEffects, type Step } from './steps.js';
import { warnAbout } from './warnings.js';

/** Past so many tests of the source, only the addresses that the policy gives the firewall are told apart. */
const MOST_SOURCES = 24;

const isSource = (test: Test): boolean => isAbout('source', test);

/** A NAT rule has room for only one test of the source, and its own comes first. */
export function isListedSource(test: Test): boolean {
  return test.kind === 'set' && test.end === 'source' && (test.set.kind === 'table' || test.set.kind === 'dns');
}

/** The rules of `snat` for the firewall's own packets, given the rules of `out` for them. */
export function noteOwnSources(
  scene: Scene,
  snat: readonly Step[],
  filter: readonly Step[],
  noteFor: (rest: readonly Step[]) => number,
): Step[] {
  const { reasoner, firewall, rules } = scene;
  const listed = valueIn(addressField('source', rules.family), surroundingsOf(firewall, rules.family).own);

  const noting = (rule: Step, packets: Node): Step[] => {
    let plausible = packets;
    for (const { match, origin } of everyStep(reasoner.restrict(filter, packets))) {
      for (const test of testsOf(match, isListedSource)) {
        const whose = `the firewall's own packets that ${describeOrigin(rule.origin)} translates`;
        warnAbout(scene, origin, `for ${whose}, the original source is taken not to be in a run-time list`);
        plausible = reasoner.minus(plausible, test);
      }
    }
    return byClass(reasoner, rule, plausible === EMPTY ? packets : plausible, (some) => {
      const rest = reasoner.restrict(filter, some);
      const open = firstTest(rest, (test) => isSource(test) || isForeignMark(test));
      return open ?? [withEffects({ ...rule, match: ALWAYS }, [leaveNote(noteFor(rest))])];
    });
  };

  // NAT cannot tell whether a packet opens a connection, so neither may the note.
  let left = scene.sent;
  return inline(snat).flatMap((rule): readonly Step[] => {
    if (rule.action.kind === 'continue' || rule.action.kind === 'custom') return [rule];
    const among = reasoner.and(left, rule.match);
    left = reasoner.minus(left, rule.match);
    if (among === EMPTY || rule.action.kind !== 'translate') return [rule];
    if (!asks(reasoner.restrict(filter, reasoner.forget(among, 'source', true)), isSource)) return [rule];
    const asked = everyStep(reasoner.restrict(filter, among)).flatMap(({ match }) => testsOf(match, isSource));
    if (new Set(asked.map((test) => reasoner.of(test))).size <= MOST_SOURCES)
      return joined(rule, rule.match, noting(rule, among));

    warnAbout(
      scene,
      rule.origin,
      "of the firewall's own packets, it translates only those from a static address that the policy lists",
    );
    const known = reasoner.and(among, listed);
    const translated = known === EMPTY ? [] : joined(rule, all([rule.match, listed]), noting(rule, known));
    return [...translated, derived(rule, rule.match, { kind: 'accept' })];
  });
}
