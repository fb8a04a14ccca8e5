const KEYWORD =
  /^(False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield)$/;

export function isValidName(name: string): boolean {
  return /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name) && !KEYWORD.test(name);
}

/** `HTTPClient` becomes `http_client`. */
export function snakeCase(name: string): string {
  const snake = name
    .replace(/^_+/, "")
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .replace(/([A-Z])([A-Z][a-z])/g, "$1_$2")
    .toLowerCase();
  return KEYWORD.test(snake) ? `${snake}_` : snake;
}

export function isSpecial(name: string): boolean {
  return /^__\w+__$/.test(name);
}

/** Methods of the built-in containers that change them. */
export const MUTATING =
  /^(append|appendleft|extend|insert|add|update|pop|popleft|popitem|remove|discard|clear|setdefault|sort|reverse|put)$/;

/** Methods of strings and containers that only read. */
export const READING =
  /^(get|keys|values|items|copy|index|count|join|split|splitlines|[lr]?strip|lower|upper|title|replace|format|startswith|endswith|encode|decode)$/;
