import type { Page } from 'playwright-core';

/** Times are in microseconds. `tts` and `tdur` are on the thread's own CPU clock. */
export interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  tts: number;
  dur?: number;
  tdur?: number;
  args?: { name?: string; data?: { message?: string } };
}

/** Chromium's events of one category on the page's main thread, while a job runs. */
export async function traceMainThread(
  page: Page,
  category: string,
  job: () => Promise<unknown>,
): Promise<TraceEvent[]> {
  const browser = page.context().browser();
  await browser?.startTracing(page, { categories: [category] });
  await job();
  const events: TraceEvent[] = JSON.parse(String(await browser?.stopTracing())).traceEvents;
  const threadOf = ({ pid, tid }: TraceEvent): string => `${pid} ${tid}`;
  const main = new Set(events.filter(({ args }) => args?.name === 'CrRendererMain').map(threadOf));
  return events.filter((event) => main.has(threadOf(event)));
}
