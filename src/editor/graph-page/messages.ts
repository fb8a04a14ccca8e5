import type { Place } from "../../engine/protocol";

/** From the page to the extension, which answers `ready` and `refresh` with a `Graph`. */
export type PageMessage = { readonly type: "ready" | "refresh" } | { readonly type: "open"; readonly place: Place };
