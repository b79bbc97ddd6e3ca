import { trafficText } from '../compiler/analysis/describe/text.js';
import { queryFirewall, type Answers } from '../compiler/analysis/query.js';
import { nameRules } from '../compiler/analysis/subject.js';
import { printJson, printLines, subjectsOf, withinLimits } from './analysis.js';
import { loadPolicy, type Selection } from './load.js';
import { during, step } from './progress.js';
import { questionOf, serviceOf, type QuestionFlags } from './question.js';

export interface QueryFlags extends Selection, QuestionFlags {
  readonly json?: boolean;
}

export async function query(path: string, flags: QueryFlags): Promise<void> {
  const service = serviceOf(flags);
  const loaded = await loadPolicy(path, flags.firewall);
  if (!loaded) return;
  const results = [...subjectsOf(loaded, flags.target)].flatMap(([firewall, subject], index, { length }) => {
    if (!subject) return [];
    const question = questionOf(loaded, firewall, subject, flags, service);
    const found = during(step('Searching', firewall, index, length), () =>
      withinLimits(subject, () => queryFirewall(subject, question)),
    );
    return found ? { firewall, ...found } : [];
  });
  if (flags.json) return printJson({ firewalls: results });
  printLines(
    results.flatMap((result) =>
      loaded.units.length === 1
        ? answersText(result)
        : [`${result.firewall}:`, ...answersText(result).map((line) => `  ${line}`)],
    ),
  );
}

function answersText({ answers, customActions }: Answers): string[] {
  return [
    ...(answers.length === 0 ? ['No such connection passes.'] : []),
    ...answers.flatMap(({ verdict, rule, translation, traffic }) => [
      ...traffic.map((each) => trafficText(each)),
      `    ${verdict} by ${nameRules([rule])}${rule.position < 0 ? '' : ` (line ${rule.line})`}${translation ? `, after NAT of the ${translation}` : ''}`,
    ]),
    ...(customActions.length > 0 ? [`The custom action of ${nameRules(customActions)} may change this.`] : []),
  ];
}
