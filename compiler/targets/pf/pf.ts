import { placeAtInterfaces } from '../../processors/interfaces/place.js';
import { verifyPlaced } from '../../processors/interfaces/proof.js';
import { loopbacksOf } from '../../processors/interfaces/scene.js';
import { spellOut } from '../../processors/interfaces/spell-out.js';
import { removeDeadRules } from '../../processors/optimize/dead-rules.js';
import type { Job, Target } from '../target.js';
import { carryEffects } from './carry.js';
import type { Context } from './context.js';
import { dialectOf, platformOf } from './dialect.js';
import { dispatch } from './dispatch.js';
import { printFile } from './file.js';
import { grammarOf } from './grammar.js';
import { restate } from './restate.js';
import { translateOnAccept } from './translate-on-accept.js';

const contexts = new WeakMap<Job, Context>();

function contextOf(job: Job): Context {
  let context = contexts.get(job);
  if (!context) {
    const { firewall } = job;
    const dialect = dialectOf(firewall.firewall);
    // The older dialect's NAT rules have no labels.
    const nat = Object.values(firewall.families).flatMap(({ lists }) =>
      [...lists].flatMap(([name, rules]) => (/^[ds]?nat\b/.test(name) ? rules : [])),
    );
    const uncounted = new Set(dialect.modern ? [] : nat.map(({ origin }) => origin.id));
    contexts.set(
      job,
      (context = { ...job, dialect, loopbacks: loopbacksOf({ firewall, platform: platformOf(dialect) }), uncounted }),
    );
  }
  return context;
}

export const pf: Target = {
  name: 'pf',
  fwbuilderAsksEachSide: { passesWithoutRules: false },
  processors(job) {
    const context = contextOf(job);
    const { dialect } = context;
    return [
      restate(job, context.uncounted),
      placeAtInterfaces(job, platformOf(dialect)),
      carryEffects(context),
      ...(dialect.modern ? [translateOnAccept(context)] : []),
      dispatch(context),
      spellOut(job.firewall.firewall.at, grammarOf(context)),
      removeDeadRules,
    ];
  },
  print: (_, families, job) => printFile(contextOf(job), families),
  verify(firewall, placed) {
    const stated = Object.values(firewall.families).map((rules) => restate({ firewall, warn: () => {} }).run(rules));
    const families = Object.fromEntries(stated.map((rules) => [rules.family, rules]));
    verifyPlaced({ ...firewall, families }, placed, platformOf(dialectOf(firewall.firewall)));
  },
};
