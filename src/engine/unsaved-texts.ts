import type { Call } from "./worker-messages";

type Texts = Readonly<Record<string, string | null>>;

/** Sends an unsaved text only when it differs from the one before. Each end of a channel keeps one of these. */
export class UnsavedTexts {
  private last: Texts = {};

  pack(call: Call): Call {
    const texts = textsIn(call);
    if (!texts) return call;
    const packed = mapTexts(texts, (text, file) => (text === this.last[file] ? null : text));
    this.last = texts;
    return withTexts(call, packed);
  }

  unpack(call: Call): Call {
    const packed = textsIn(call);
    if (!packed) return call;
    this.last = mapTexts(packed, (text, file) => text ?? this.last[file] ?? null);
    return withTexts(call, this.last);
  }
}

function textsIn({ args: [state] }: Call): Texts | undefined {
  return (state as { unsaved?: Texts } | undefined)?.unsaved;
}

function withTexts({ method, args: [state, ...rest] }: Call, unsaved: Texts): Call {
  return { method, args: [{ ...(state as object), unsaved }, ...rest] };
}

function mapTexts(texts: Texts, change: (text: string | null, file: string) => string | null): Texts {
  return Object.fromEntries(Object.entries(texts).map(([file, text]) => [file, change(text, file)]));
}
