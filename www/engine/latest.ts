// Work that yields to newer work.
import { signal } from "@preact/signals";

/** How many things the user is waiting for. */
export const awaited = signal(0);

export async function whileAwaited<T>(work: () => Promise<T>): Promise<T> {
  awaited.value = awaited.peek() + 1;
  try {
    return await work();
  } finally {
    awaited.value = awaited.peek() - 1;
  }
}

type Work = (signal: AbortSignal) => Promise<void>;

/** Runs one piece of work at a time, always the newest. Young work may finish first: otherwise nothing would ever be
 * shown while a slider moves. */
export class Latest {
  private running?: { controller: AbortController; since: number };
  private next?: Work;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly patienceMs: number) {}

  get hasNext(): boolean {
    return this.next !== undefined;
  }

  run(work: Work): void {
    this.next = work;
    if (!this.running) return this.startNext();
    this.timer ??= setTimeout(() => this.startNext(), this.running.since + this.patienceMs - performance.now());
  }

  cancel(): void {
    this.next = undefined;
    this.startNext();
  }

  private startNext(): void {
    const work = this.next;
    clearTimeout(this.timer);
    this.running?.controller.abort();
    this.running = this.next = this.timer = undefined;
    if (!work) return;
    const running = { controller: new AbortController(), since: performance.now() };
    this.running = running;
    void work(running.controller.signal).finally(() => this.running === running && this.startNext());
  }
}
