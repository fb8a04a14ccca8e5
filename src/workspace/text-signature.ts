/** A Bloom filter over a text's runs of five characters. It rules out most files for a search without reading them. */
const RUN = 5;
const BITS_PER_CHARACTER = 2;

export class TextSignature {
  private readonly bits: Int32Array;
  private readonly shift: number;

  constructor(readonly text: string) {
    const width = Math.max(8, Math.ceil(Math.log2(text.length * BITS_PER_CHARACTER)));
    const [bits, shift] = [new Int32Array(2 ** (width - 5)), 32 - width];
    for (let index = 0, run = 0; index < text.length; index++) {
      run = extended(run, text.charCodeAt(index));
      const bit = spread(run) >>> shift;
      bits[bit >>> 5] = (bits[bit >>> 5] as number) | (1 << bit);
    }
    this.bits = bits;
    this.shift = shift;
  }

  /** `runs` is `runsOf(needle)`. */
  holds(needle: string, runs: readonly number[]): boolean {
    for (const run of runs) {
      const bit = run >>> this.shift;
      if (((this.bits[bit >>> 5] as number) & (1 << bit)) === 0) return false;
    }
    return this.text.includes(needle);
  }
}

export function runsOf(needle: string): number[] {
  const runs: number[] = [];
  for (let index = 0, run = 0; index < needle.length; index++) {
    run = extended(run, needle.charCodeAt(index));
    if (index >= RUN - 1) runs.push(spread(run));
  }
  return runs;
}

/** Six bits of each of the last five characters. */
function extended(run: number, character: number): number {
  return ((run << 6) | (character & 63)) & 0x3fffffff;
}

function spread(run: number): number {
  return Math.imul(run, 0x9e3779b1);
}
