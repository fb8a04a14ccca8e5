const { execFileSync } = require("node:child_process");

/** The live processes, as `ps` lists them. */
function processes() {
  return execFileSync("ps", ["-A", "-o", "pid=,ppid=,pgid=,stat=,args="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .map(([pid, parent, group, status, ...args]) => ({
      pid: +pid,
      parent: +parent,
      group: +group,
      status,
      args: args.join(" "),
    }))
    .filter(({ status }) => !status.startsWith("Z"));
}

module.exports = { processes };
