import type { SyntaxNode } from "../../tree/node";
import { isUnderCondition, MAIN_GUARD, nameOf, runsAtLoad, TYPE_CHECKING } from "./syntax";

/** One name of an import statement. */
export interface Imported {
  readonly statement: SyntaxNode;
  /** Its part of the statement's list. */
  readonly item: SyntaxNode;
  /** The module as written, with any leading dots. */
  readonly path: string;
  /** What `from … import` takes from the module. */
  readonly name: SyntaxNode | undefined;
  /** The identifier that it binds; none for `*`. */
  readonly local: SyntaxNode | undefined;
}

export const IMPORTS = ["import_statement", "import_from_statement", "future_import_statement"];

const known = new WeakMap<SyntaxNode, Imported[]>();

/** At any depth, in source order. */
export function importsIn(tree: SyntaxNode): Imported[] {
  const found = known.get(tree) ?? tree.descendants("import_statement", "import_from_statement").flatMap(importsOf);
  known.set(tree, found);
  return found;
}

function importsOf(statement: SyntaxNode): Imported[] {
  const from = statement.field("module_name")?.text.replace(/\s/g, "");
  const star = statement.child("wildcard_import");
  if (star) return [{ statement, item: star, path: from ?? "", name: undefined, local: undefined }];
  return statement.fields("name").map((item) => {
    const dotted = nameOf(item);
    const [first] = dotted.parts;
    const local = item.field("alias") ?? first;
    return { statement, item, path: from ?? dotted.text, name: from === undefined ? undefined : first, local };
  });
}

export function importHolding(node: SyntaxNode): Imported | undefined {
  const isInside = node.parent?.is("dotted_name", "aliased_import");
  return isInside ? importsIn(node.root).find(({ item }) => item.holds(node)) : undefined;
}

export function isForTypesOnly({ statement }: Imported): boolean {
  return isUnderCondition(statement, TYPE_CHECKING);
}

/** Whether importing its module runs it. */
export function runsOnImport(imported: Imported): boolean {
  const { statement } = imported;
  return runsAtLoad(statement) && !isForTypesOnly(imported) && !isUnderCondition(statement, MAIN_GUARD);
}

const STANDARD_LIBRARY = new Set(
  `abc argparse array ast asyncio atexit base64 bisect builtins calendar cmd codecs collections concurrent configparser
  contextlib contextvars copy csv ctypes dataclasses datetime decimal difflib doctest email enum errno fnmatch fractions
  functools gc getopt getpass glob gzip hashlib heapq hmac html http importlib inspect io ipaddress itertools json locale
  logging math mimetypes multiprocessing numbers operator os pathlib pickle pkgutil platform pprint queue random re
  secrets select shlex shutil signal socket socketserver sqlite3 ssl stat statistics string struct subprocess sys tarfile
  tempfile textwrap threading time tkinter token tokenize tomllib traceback types typing unicodedata unittest urllib uuid
  warnings weakref xml xmlrpc zipfile zlib`.split(/\s+/),
);

export function isStandard(path: string): boolean {
  return STANDARD_LIBRARY.has(path.split(".")[0] ?? "");
}
