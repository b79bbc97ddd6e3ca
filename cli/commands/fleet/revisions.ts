import { formatDiagnostic } from '../../../compiler/diagnostic.js';
import type { RevisionSummary, RevisionView } from '../../../controller/api.js';
import { ApiClient } from './client.js';
import type { ClientOptions } from './connection.js';
import { heading, print, printAll, printFile, printJson, right, table, utc, type Cell } from './output.js';

export interface RevisionsOptions extends ClientOptions {
  readonly policy?: boolean;
}

export async function revisions(number: number | undefined, options: RevisionsOptions): Promise<void> {
  if (options.policy && (number === undefined || options.json)) {
    throw new Error('--policy needs the number of a revision, and does not go with --json');
  }
  const client = new ApiClient(options);
  if (number === undefined) {
    const all = await client.list<RevisionSummary>('/revisions');
    if (options.json) return printJson({ revisions: all });
    return all.length > 0 ? printAll(summaries(all)) : print('No policy has been pushed yet.');
  }
  if (options.policy) return printFile(await client.bytes(`/revisions/${number}/policy`));
  const revision = await client.get<RevisionView>(`/revisions/${number}`);
  if (options.json) return printJson(revision);
  const outcomes = revision.firewalls.map(({ firewall, outcome, target }) => [firewall, outcome, target ?? '-']);
  const diagnostics = [revision, ...revision.firewalls].flatMap((part) => part.diagnostics.map(formatDiagnostic));
  printAll([
    ...summaries([revision]),
    '',
    ...table([heading('FIREWALL', 'OUTCOME', 'TARGET'), ...outcomes]),
    ...(diagnostics.length > 0 ? ['', ...new Set(diagnostics)] : []),
  ]);
}

function summaries(all: RevisionSummary[]): string[] {
  const row = (it: RevisionSummary): Cell[] => [
    right(String(it.revision)),
    utc(it.createdAt),
    it.author,
    it.path,
    [it.restores && `(back to revision ${it.restores})`, it.message].filter(Boolean).join(' '),
  ];
  return table([heading(right('REVISION'), 'PUSHED', 'BY', 'FILE', 'MESSAGE'), ...all.map(row)]);
}
