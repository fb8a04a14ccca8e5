/** `HTTPClient` becomes `httpClient`, `UI` becomes `ui`. */
export function lowerCamel(name: string): string {
  return name.replace(/^_+/, "").replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (head) => head.toLowerCase());
}

export function upperCamel(name: string): string {
  return name.replace(/^_+/, "").replace(/^./, (head) => head.toUpperCase());
}

/** `name`, or the first of `name2`, `name3`… that is not taken. */
export function freeName(name: string, isTaken: (candidate: string) => boolean): string {
  let candidate = name;
  for (let suffix = 2; isTaken(candidate); suffix++) candidate = `${name}${suffix}`;
  return candidate;
}

const IN_NAME = /[\p{ID_Continue}$]/u;

/** The first offset from `from` on where `word` stands in `text` and is not part of a longer name, or -1. */
function indexOfWord(text: string, word: string, from = 0): number {
  let at = word ? text.indexOf(word, from) : -1;
  while (at >= 0 && (IN_NAME.test(text[at - 1] ?? " ") || IN_NAME.test(text[at + word.length] ?? " ")))
    at = text.indexOf(word, at + word.length);
  return at;
}

export function hasWord(text: string, word: string): boolean {
  return indexOfWord(text, word) >= 0;
}

export function offsetsOfWord(text: string, word: string): number[] {
  const offsets: number[] = [];
  for (let at = indexOfWord(text, word); at >= 0; at = indexOfWord(text, word, at + word.length)) offsets.push(at);
  return offsets;
}
