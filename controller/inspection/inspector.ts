import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Revisions } from '../plans/revisions.js';
import { SETTINGS, type Settings } from '../settings.js';
import { Lane } from './lane.js';
import type { Tasks } from './worker.js';

const MAX_TIME_MS = 120_000;
const KEPT_CHARACTERS = 32 * 1024 * 1024;

/** A slow analysis never holds up a page, and neither holds up someone who is typing. */
const LANE_OF = {
  grid: 'reading',
  uses: 'reading',
  trace: 'reading',
  generated: 'reading',
  compiledListings: 'reading',
  findings: 'analysing',
  diff: 'analysing',
  check: 'drafting',
} as const satisfies Record<keyof Tasks, string>;

/** These depend on revisions alone, which never change. */
const LASTING: readonly (keyof Tasks)[] = ['grid', 'uses', 'findings', 'diff'];

type InputOf<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type OutputOf<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

/** Reads, analyses and traces policies off the event loop. */
@Injectable()
export class Inspector implements OnModuleDestroy {
  private readonly lanes: Record<(typeof LANE_OF)[keyof Tasks], Lane>;
  private readonly answers = new LRUCache<string, string>({
    maxSize: KEPT_CHARACTERS,
    sizeCalculation: (text) => text.length,
  });

  constructor(@Inject(Revisions) revisions: Revisions, @Inject(SETTINGS) { compileTimeoutMs }: Settings) {
    const lane = (): Lane => new Lane(Math.min(compileTimeoutMs, MAX_TIME_MS), (number) => revisions.source(number));
    this.lanes = { reading: lane(), analysing: lane(), drafting: lane() };
  }

  /** The answer as JSON text, which a large one is best left as. */
  async json<Name extends keyof Tasks>(name: Name, input: InputOf<Name>, signal: AbortSignal): Promise<string> {
    const lane = this.lanes[LANE_OF[name]];
    if (!LASTING.includes(name)) return lane.run(name, input, signal);
    const key = JSON.stringify([name, input]);
    const known = (): string | undefined => this.answers.get(key);
    const answer = known() ?? (await lane.run(name, input, signal, known));
    this.answers.set(key, answer);
    return answer;
  }

  async value<Name extends keyof Tasks>(
    name: Name,
    input: InputOf<Name>,
    signal: AbortSignal,
  ): Promise<OutputOf<Name>> {
    return JSON.parse(await this.json(name, input, signal)) as OutputOf<Name>;
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(Object.values(this.lanes).map((lane) => lane.close()));
  }
}
