/** Where an offset of an old text is in the new one; undefined if it lies within the stretch that differs. */
export function followOffset(before: string, after: string, offset: number): number | undefined {
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  while (head < shortest && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const inHead = offset < head;
  const inTail = offset >= before.length - tail;
  // In both, the text has been repeated or a repeat deleted, and either copy could be meant.
  if (inHead === inTail) return before === after ? offset : undefined;
  return inHead ? offset : offset + after.length - before.length;
}
