import { useEffect, useState } from 'react';
import type { Topic } from '../../api.js';
import { request } from './client.js';
import { queryClient } from './queries.js';

const RETRY_MS = 2000;
/** The controller sends something every 15 s. */
const SILENCE_MS = 45_000;
const REST_PER_WORK = 4;
const LONGEST_REST_MS: Partial<Record<Topic, number>> = { rollouts: 1000 };

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
const [due, busy] = [new Set<Topic>(), new Set<Topic>()];

/** However fast events come, a page that is slow to load is left to rest between loads. */
async function refresh(topic: Topic): Promise<void> {
  due.add(topic);
  if (busy.has(topic)) return;
  busy.add(topic);
  while (due.delete(topic)) {
    const started = performance.now();
    const filter = { queryKey: [topic] };
    // A load that is under way may have begun before the change.
    if (queryClient.isFetching(filter) > 0) due.add(topic);
    await queryClient.invalidateQueries(filter, { cancelRefetch: false });
    const rest = Math.min(LONGEST_REST_MS[topic] ?? 10_000, REST_PER_WORK * (performance.now() - started));
    await sleep(Math.max(topic === 'counters' ? 2000 : 300, rest));
  }
  busy.delete(topic);
}

/** `EventSource` cannot send the session's header, so this reads the stream itself. */
async function listen(signal: AbortSignal, onOpen: () => void): Promise<void> {
  const reader = (await request('/events', { signal })).body!.pipeThrough(new TextDecoderStream()).getReader();
  onOpen();
  for (let rest = ''; ;) {
    const watchdog = setTimeout(() => void reader.cancel(), SILENCE_MS);
    const { value, done } = await reader.read().finally(() => clearTimeout(watchdog));
    if (done) return;
    const lines = (rest + value).split('\n');
    rest = lines.pop()!;
    for (const line of lines.filter((each) => each.startsWith('data: ')))
      for (const topic of (JSON.parse(line.slice(6)) as { topics: Topic[] }).topics) void refresh(topic);
  }
}

/** Keeps every page fresh, and says whether it can. A hidden tab gives up its connection: a browser has only six. */
export function useLiveUpdates(): boolean {
  const [isLive, setLive] = useState(true);
  useEffect(() => {
    let stop = new AbortController();
    const follow = async (): Promise<void> => {
      stop.abort();
      const { signal } = (stop = new AbortController());
      while (!signal.aborted && !document.hidden) {
        await listen(signal, () => setLive(true)).catch(() => signal.aborted || setLive(false));
        await sleep(RETRY_MS);
      }
    };
    const restart = (): void => void follow();
    restart();
    document.addEventListener('visibilitychange', restart);
    return () => {
      stop.abort();
      document.removeEventListener('visibilitychange', restart);
    };
  }, []);
  return isLive;
}
