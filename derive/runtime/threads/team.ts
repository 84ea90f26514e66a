import { demand } from "../core/checks.js";
import { coreCount, workerStarter, type WorkerLink } from "./host.js";

export interface WorkerOptions {
  /** The most workers to start. Default: one for each core. */
  readonly workers?: number;
}

/** How a run was shared out. */
export interface ThreadReport {
  /** The number of threads that did the work. */
  readonly workers: number;
  /** Why it ran on the calling thread alone, if it did. */
  readonly fallback?: string;
}

/** Some workers that run one script. */
export interface WorkerTeam {
  readonly size: number;
  /** Why the calling thread must do the work, if it must. */
  readonly fallback?: string;
  /** Sends worker k the message `messageFor(k)`, and gives all replies. It rejects as soon as any worker fails. */
  ask<Reply>(messageFor: (k: number) => unknown): Promise<Reply[]>;
  /** Ends every worker, even one that is busy or waiting. */
  stop(): Promise<unknown>;
}

const MOST_WORKERS = 256;

export function wantedWorkers(workers = Math.min(coreCount(), MOST_WORKERS)): number {
  const isValid = Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS;
  demand(isValid, "workers", `a whole number from 1 to ${MOST_WORKERS}`, workers);
  return workers;
}

export function absentTeam(fallback: string): WorkerTeam {
  return { size: 0, fallback, ask: async () => [], stop: async () => undefined };
}

/**
 * Starts `size` workers from a script that defines `respond`, and does not wait for them. A run must copy its input before
 * it first waits, since the caller may then reuse those arrays.
 */
export function startTeam(script: string, size: number): WorkerTeam {
  if (size === 1) return absentTeam("there is only one worker to use");
  const start = workerStarter();
  if (typeof start === "string") return absentTeam(start);
  const links: WorkerLink[] = [];
  const waiting: { resolve(reply: unknown): void; reject(error: Error): void }[] = [];
  let failure: Error | undefined;
  const onFailure = (cause: string): void => {
    failure ??= new Error(`a worker failed: ${cause}`);
    for (const { reject } of waiting) reject(failure);
  };
  const stop = (): Promise<unknown> => Promise.all(links.map((link) => link.stop()));
  try {
    for (let k = 0; k < size; k++)
      links.push(start(script, { onReply: (reply) => waiting[k].resolve(reply), onFailure }));
  } catch (error) {
    return { ...absentTeam(`workers may not start here: ${error}`), stop };
  }
  const askOne = <Reply>(k: number, message: unknown): Promise<Reply> =>
    new Promise((resolve, reject) => {
      if (failure) throw failure;
      waiting[k] = { resolve, reject };
      links[k].send(message);
    });
  return { size, stop, ask: (messageFor) => Promise.all(links.map((_, k) => askOne<never>(k, messageFor(k)))) };
}
