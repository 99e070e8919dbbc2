// A worker, as promises.

import type { Jobs, Reply } from "./worker.ts";

export class Client {
  private worker: Worker | undefined;
  /** It answers in order. */
  private waiting: ((reply: Reply) => void)[] = [];

  ask<Name extends keyof Jobs>(name: Name, ...values: Parameters<Jobs[Name]>): Promise<ReturnType<Jobs[Name]>> {
    (this.worker ??= this.start()).postMessage([name, ...values]);
    return new Promise((resolve, reject) => {
      this.waiting.push((reply) => ("error" in reply ? reject(new Error(reply.error)) : resolve(reply.value as ReturnType<Jobs[Name]>)));
    });
  }

  /** Gives up what is under way, however long that would take. Its promises never settle. */
  abandon(): void {
    if (this.waiting.length === 0) return;
    this.worker?.terminate();
    [this.worker, this.waiting] = [undefined, []];
  }

  private start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => worker === this.worker && this.waiting.shift()?.(data);
    worker.onerror = () => {
      for (const settle of this.waiting) settle({ error: "the page could not start its worker; load it again" });
      this.abandon();
    };
    return worker;
  }
}
