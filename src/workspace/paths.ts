import * as path from "node:path";

/** Absolute, with `/`, and on Windows with the lower-case drive letter that VS Code uses. */
export function normalisePath(file: string): string {
  const absolute = path.resolve(file);
  if (path.sep === "/") return absolute;
  return absolute.replaceAll("\\", "/").replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
}

/** The path from the root, with `/`. It starts with `..` for a file outside. */
export function relativePath(root: string, file: string): string {
  // `path.relative` resolves both paths first, which is slow over a whole workspace.
  if (isInside(root, file)) return file.slice(root.length).replace(/^\//, "");
  return path.relative(root, file).replaceAll(path.sep, "/");
}

export function isInside(folder: string, file: string): boolean {
  return file.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

const TEST_FOLDERS: readonly RegExp[] = [
  /^(__)?(tests?|specs?|mocks?|fixtures?|snapshots)(__)?$/i,
  /^(e2e|cypress|playwright|testdata|[ua]test|(unit|integration|android)[-_]?tests?|test[-_]?(utils?|helpers?|fixtures))$/i,
  /\.(Unit|Integration)?Tests?$/,
];

const TEST_NAMES: readonly RegExp[] = [
  /[._-](test|spec|cy|e2e|mock)s?\.[cm]?[jt]sx?$/,
  /^(tests?|setupTests|(jest|vitest)\.setup)\.[cm]?[jt]sx?$/,
  /^test[-_].*\.([cm]?[jt]sx?|py|c|cc|cpp|cxx)$/,
  /_(unit)?tests?\.(go|py|c|cc|cpp|cxx|h|hpp)$/,
  /^(conftest|tests?)\.py$/,
  /(Tests?|TestCase|[a-z]IT)\.(java|cs|cc|cpp|cxx)$/,
  /^Test[A-Z]\w*\.(java|cs|cc|cpp|cxx)$/,
];

/** Judged below the root only, so a project that is itself kept in a folder named `test` is not all tests. */
export function isTestFile(root: string, file: string): boolean {
  const folders = relativePath(root, file).split("/");
  const name = folders.pop() ?? "";
  return (
    TEST_NAMES.some((pattern) => pattern.test(name)) ||
    folders.some((folder) => TEST_FOLDERS.some((pattern) => pattern.test(folder)))
  );
}

/** Somebody else's code. It is searched for uses, but its own singletons are not listed or checked. */
export function isVendored(root: string, file: string): boolean {
  return /(^|\/)(third[-_]?party|3rd[-_]?party|vendor|bower_components)\//i.test(relativePath(root, file));
}
