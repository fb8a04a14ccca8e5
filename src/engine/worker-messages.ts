import type { Engine } from "./protocol";

export interface WorkerApi extends Omit<Engine, "dispose"> {
  hasSingletons(root: string): Promise<boolean>;
}

export type Method = keyof WorkerApi;
export type Result<M extends Method> = Awaited<ReturnType<WorkerApi[M]>>;

/** A worker answers one call at a time, so a call needs no id. */
export interface Call {
  readonly method: Method;
  readonly args: readonly unknown[];
}

export type Reply =
  | { readonly kind: "result"; readonly value: unknown }
  | { readonly kind: "user-error"; readonly message: string }
  | { readonly kind: "crash"; readonly message: string; readonly stack: string };

export interface RelayData {
  readonly script: string;
  /** Shared: the worker's process id while it runs, and 0 otherwise. */
  readonly pid: Int32Array;
}

export type Relayed = Reply | { readonly kind: "ended"; readonly message: string; readonly stack: string };
