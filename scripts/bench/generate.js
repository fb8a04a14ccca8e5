// Projects of any size in each language: one singleton, `Log`, and files of small functions, some of which use it.
const { makeFolder } = require("../../test/support/folder");

const FUNCTIONS_PER_FILE = 20;

/** `unit` wraps one file's functions. `fn` writes one, given what it adds to its argument. */
const LANGUAGES = {
  typescript: {
    fixed: {
      "tsconfig.json": '{ "compilerOptions": { "strict": true, "target": "es2022", "module": "nodenext" } }',
      "log.ts":
        "export class Log {\n  private static one: Log | undefined;\n  private constructor() {}\n  static get(): Log {\n    return (Log.one ??= new Log());\n  }\n  level(): number {\n    return 1;\n  }\n}\n",
    },
    file: (name) => `${name}.ts`,
    use: "Log.get().level()",
    unit: (_, code, uses) => `${uses ? 'import { Log } from "./log";\n\n' : ""}${code}`,
    fn: (name, added) =>
      `export function ${name}(n: number): number {\n  const sum = n + ${added};\n  return sum * 2;\n}\n`,
    caller: (_, calls) => calls.map((name) => `console.log(${name}(1));\n`).join(""),
  },
  cpp: {
    fixed: {
      "log.h":
        "#pragma once\n\nclass Log {\npublic:\n  static Log& get() {\n    static Log log;\n    return log;\n  }\n  int level() { return 1; }\n};\n",
    },
    file: (name) => `${name}.cpp`,
    use: "Log::get().level()",
    unit: (_, code, uses) => `${uses ? '#include "log.h"\n\n' : ""}${code}`,
    fn: (name, added) => `static int ${name}(int n) {\n  int sum = n + ${added};\n  return sum * 2;\n}\n`,
    caller: (_, calls) => `int main() {\n${calls.map((name) => `  ${name}(1);\n`).join("")}}\n`,
  },
  go: {
    fixed: {
      "go.mod": "module bench\n\ngo 1.21\n",
      "log/log.go":
        "package log\n\ntype Log struct{ Level int }\n\nvar one = &Log{}\n\nfunc Get() *Log { return one }\n",
    },
    file: (name) => `${name}/main.go`,
    use: "log.Get().Level",
    unit: (_, code, uses) => `package main\n\n${uses ? 'import "bench/log"\n\n' : ""}${code}`,
    fn: (name, added) => `func ${name}(n int) int {\n\tsum := n + ${added}\n\treturn sum * 2\n}\n`,
    caller: (_, calls) => `func main() {\n${calls.map((name) => `\t${name}(1)\n`).join("")}}\n`,
  },
  java: {
    fixed: {
      "Log.java":
        "class Log {\n  private static final Log ONE = new Log();\n  private Log() {}\n  static Log get() { return ONE; }\n  int level() { return 1; }\n}\n",
    },
    file: (name) => `${name}.java`,
    use: "Log.get().level()",
    unit: (name, code) => `class ${name} {\n${code}}\n`,
    fn: (name, added) => `  static int ${name}(int n) {\n    int sum = n + ${added};\n    return sum * 2;\n  }\n`,
    caller: (_, calls) =>
      `  public static void main(String[] args) {\n${calls.map((name) => `    ${name}(1);\n`).join("")}  }\n`,
  },
  csharp: {
    fixed: {
      "Log.cs":
        "class Log {\n  private static readonly Log one = new Log();\n  private Log() {}\n  public static Log Get() { return one; }\n  public int Level() { return 1; }\n}\n",
    },
    file: (name) => `${name}.cs`,
    use: "Log.Get().Level()",
    unit: (name, code) => `class ${name} {\n${code}}\n`,
    fn: (name, added) => `  static int ${name}(int n) {\n    int sum = n + ${added};\n    return sum * 2;\n  }\n`,
    caller: (_, calls) => `  static void Main() {\n${calls.map((name) => `    ${name}(1);\n`).join("")}  }\n`,
  },
  python: {
    fixed: {
      "log.py":
        "class Log:\n    _one = None\n\n    @classmethod\n    def get(cls):\n        if cls._one is None:\n            cls._one = cls()\n        return cls._one\n\n    def level(self):\n        return 1\n",
    },
    file: (name) => `${name}.py`,
    use: "Log.get().level()",
    unit: (_, code, uses) => `${uses ? "from log import Log\n\n\n" : ""}${code}`,
    fn: (name, added) => `def ${name}(n):\n    total = n + ${added}\n    return total * 2\n\n`,
    caller: (_, calls) => calls.map((name) => `print(${name}(1))\n`).join(""),
  },
};

/** The uses are dealt out over the files, from the first. */
function generateProject(language, { files, uses, functions = FUNCTIONS_PER_FILE }) {
  const { fixed, file, use, unit, fn, caller } = LANGUAGES[language];
  const texts = { ...fixed };
  for (let index = 0; index < files; index++) {
    const name = `Part${index}`;
    const names = Array.from({ length: functions }, (_, each) => `step${index}x${each}`);
    const using = names.filter((_, each) => each * files + index < uses);
    const code = [...names.map((each) => fn(each, using.includes(each) ? use : "1")), caller(name, using)];
    texts[file(name)] = unit(name, code.join("\n"), using.length > 0);
  }
  const home = Object.keys(fixed).at(-1);
  return { root: makeFolder(texts), singleton: `${home}#Log`, firstFile: file("Part0"), use };
}

module.exports = { GENERATED_LANGUAGES: Object.keys(LANGUAGES), generateProject };
