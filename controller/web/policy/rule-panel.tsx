import { ChartLine, PencilLine } from 'lucide-react';
import { useContext, useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { GeneratedView, GridRule, GridRuleSet } from '../../api.js';
import { useGet } from '../data/queries.js';
import { useRole } from '../data/session.js';
import { Action, Facts, Sparkline, Time } from '../ui/bits.js';
import { Switch } from '../ui/controls.js';
import { baseName, capital, ruleTitle, whole } from '../ui/format.js';
import { Panel, Section } from '../ui/layout.js';
import { linkTo } from '../ui/links.js';
import { Loaded, Notice } from '../ui/states.js';
import { FindingItem } from './finding.js';
import { PARTS } from './rule-grid.js';
import { closePanel, HIT_MINUTES, HitsContext, useSheet } from './sheet.js';

export function SourceLink({ file, line }: { file: string; line: number }): ReactNode {
  const { revision } = useSheet();
  return (
    <Link className="button" href={linkTo('change', { from: revision, file, line })}>
      <PencilLine /> {useRole('operator') ? 'Edit' : 'View'} <code className="clip">{`${baseName(file)}:${line}`}</code>
    </Link>
  );
}

export function RulePanel({ rule, ruleSet }: { rule: GridRule; ruleSet?: GridRuleSet }): ReactNode {
  const { grid, revision, findings } = useSheet();
  const hits = useContext(HitsContext);
  const [series, found] = [hits?.get(rule.id), findings.get(rule.id)];
  const place = ruleTitle({ ruleSet: ruleSet?.name ?? '', position: rule.position });
  const parts = ruleSet && PARTS[ruleSet.kind].map(([name, , Cell]) => [name, <Cell rule={rule} withValue />] as const);
  return (
    <Panel title={(ruleSet ? rule.name : capital(rule.name)) || place} onClose={closePanel}>
      <div className="section stack">
        <div className="actions start">
          {ruleSet && <SourceLink file={rule.file} line={rule.line} />}
          <Link className="button" href={linkTo('counters', { firewall: grid.firewall, rule: rule.id })}>
            <ChartLine /> Counters
          </Link>
        </div>
        {rule.comment && <p className="prose">{rule.comment}</p>}
        {rule.disabled && <Notice tone="plain">This rule is disabled, so nothing is generated for it.</Notice>}
        {!ruleSet && <p className="faint">The firewall’s options add this rule.</p>}
        <Facts
          facts={parts ? { Place: place, ...Object.fromEntries(parts) } : { Action: <Action action={rule.action} /> }}
        />
      </div>
      {found && (
        <Section title="Findings">
          <ul className="items">
            {found.slice(0, 50).map((finding, index) => (
              <FindingItem key={index} finding={finding} revision={revision} />
            ))}
          </ul>
        </Section>
      )}
      {hits && ruleSet?.kind !== 'routing' && (
        <Section title="Hits">
          {series && series.amount > 0 && (
            <div className="trend">
              <Sparkline values={series.values} />
            </div>
          )}
          <Facts
            facts={{
              Packets: whole(series?.lifetime ?? 0),
              [`Last ${HIT_MINUTES} minutes`]: series && whole(series.amount),
              'Last hit': <Time at={series?.lastHitAt} />,
            }}
          />
        </Section>
      )}
      {!rule.disabled && ruleSet?.kind !== 'routing' && <Generated rule={rule.id} />}
    </Panel>
  );
}

function Generated({ rule }: { rule: string }): ReactNode {
  const { grid, revision } = useSheet();
  const [optimized, setOptimized] = useState('true');
  const query = useGet<GeneratedView>('fixed', `/revisions/${revision}/generated`, {
    firewall: grid.firewall,
    rule,
    optimized,
  });
  const choices = [
    ['true', 'As sent'],
    ['false', 'Not optimized'],
  ] as const;
  return (
    <Section
      title={`Generated for ${grid.target}`}
      aside={<Switch label="Form" value={optimized} choices={choices} onChange={setOptimized} />}
    >
      <Loaded query={query} waiting="Compiling…">
        {({ lines, more, inferred }) =>
          lines.length === 0 ? (
            <p className="faint">
              No line names this rule. No packet reaches it, other lines do its work, or the platform needs none.
            </p>
          ) : (
            <div className="generated">
              {lines.map(({ file, within, text }, index) => (
                <div key={index}>
                  {(within !== lines[index - 1]?.within || file !== lines[index - 1]?.file) && (
                    <small>{[file, within].filter(Boolean).join(' · ')}</small>
                  )}
                  <pre>{text}</pre>
                </div>
              ))}
              {lines.some(({ within, text }) => /lookup/i.test(within + text.split(' ', 2).join())) && (
                <small>Part of its match is in the lookups that lead here.</small>
              )}
              {inferred && <small>No line names this rule. These would go, or change, without it.</small>}
              {more > 0 && <small>and {whole(more)} more</small>}
            </div>
          )
        }
      </Loaded>
    </Section>
  );
}
