const fs = require("node:fs");
const path = require("node:path");
const { SEARCH_PATH } = require("./processes");

const sources = (extension) => `$(find . -name '*.${extension}')`;
const compilerOptions = { target: "es2022", module: "nodenext", rootDir: ".", strict: true, noUnusedLocals: true };

/** By a case's `lang`: the programs needed and their Debian packages, the files a case may leave out, how it is run. */
const TOOLCHAINS = {
  ts: {
    defaults: { "tsconfig.json": `${JSON.stringify({ compilerOptions })}\n` },
    script: 'tsc --outDir "$OUT"\nnode "$OUT/main.js"',
  },
  js: { script: "node main.js" },
  cpp: {
    needs: { "g++": "g++" },
    script: `g++ -o "$OUT/main" -I. -pthread -std=c++17 -Wall -Werror ${sources("cpp")}\n"$OUT/main"`,
  },
  go: {
    needs: { go: "golang-go", gofmt: "golang-go" },
    defaults: { "go.mod": "module example\n\ngo 1.19\n" },
    // gofmt objects to CRLF and a BOM, which an edit must keep.
    script: `for file in ${sources("go")}; do
      tr -d '\\r' < "$file" | sed $'1s/^\\xef\\xbb\\xbf//' > "$OUT/plain.go"
      gofmt "$OUT/plain.go" | diff "$OUT/plain.go" - >&2
    done
    go vet ./...
    go run -race .`,
  },
  java: {
    needs: { javac: "default-jdk-headless", java: "default-jdk-headless" },
    script: `javac -J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC -d "$OUT" -encoding UTF-8 ${sources("java")}\njava -cp "$OUT" Main`,
  },
  csharp: {
    needs: { mcs: "mono-mcs", mono: "mono-runtime" },
    script: `mcs ${sources("cs")} -out:"$OUT/main.exe" >&2\nmono "$OUT/main.exe"`,
  },
  python: { needs: { python3: "python3" }, script: "python3 -B main.py" },
};

function isInstalled(program) {
  const names = [program, `${program}.exe`];
  return SEARCH_PATH.split(path.delimiter).some((folder) =>
    names.some((name) => fs.existsSync(path.join(folder, name))),
  );
}

/** A line on what to install, or undefined if the language's cases can run. */
function missingTool(lang) {
  const needs = Object.entries({ bash: "bash", ...TOOLCHAINS[lang].needs });
  const [program, debianPackage] = needs.find(([name]) => !isInstalled(name)) ?? [];
  return program && `${program} is not on the PATH. On Debian or Ubuntu: sudo apt-get install ${debianPackage}`;
}

module.exports = { TOOLCHAINS, missingTool };
