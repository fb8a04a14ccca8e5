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

/** The offsets where `word` stands in `text` and is not part of a longer name. */
export function offsetsOfWord(text: string, word: string): number[] {
  const inName = /[\p{ID_Continue}$]/u;
  const offsets: number[] = [];
  for (let at = text.indexOf(word); word && at >= 0; at = text.indexOf(word, at + word.length)) {
    if (!inName.test(text[at - 1] ?? " ") && !inName.test(text[at + word.length] ?? " ")) offsets.push(at);
  }
  return offsets;
}
