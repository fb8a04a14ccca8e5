/** Windows has no groups, and ends a process's children by itself. */
export const GROUPED = process.platform !== "win32";

/** Ends a worker and its compiler. It clears the shared id, so that neither thread kills a process that has reused it. */
export function endGroup(pid: Int32Array): void {
  const leader = Atomics.exchange(pid, 0, 0);
  if (leader <= 0) return;
  try {
    process.kill(GROUPED ? -leader : leader, "SIGKILL");
  } catch {
    // Every member had already gone.
  }
}
