/** Notifications turn `[a](command:b)` into a link, and pickers turn `$(a)` into an icon. Users' text must stay text. */
export function literal(text: string): string {
  return text.replace(/([\]$])\(/g, "$1\u200b(");
}
