/** Windows has no groups, and ends a process's children by itself. */
export const GROUPED = process.platform !== "win32";

/** Ends a worker and its compiler. 0 stands for none. */
export function endGroup(leader: number): void {
  if (leader <= 0) return;
  try {
    process.kill(GROUPED ? -leader : leader, "SIGKILL");
  } catch {
    // Every member had already gone.
  }
}
