// Preloaded into the command. It counts the calls that change the disk, and at the one that MISHAP_AT names it kills the
// process halfway through, fills the disk, or edits a file as another program would.
const fs = require("node:fs");

const { MISHAP, MISHAP_AT, MISHAP_FILE } = process.env;
const appendFileSync = fs.appendFileSync;
let calls = 0;
let depth = 0;

for (const name of "mkdirSync writeFileSync appendFileSync writeSync ftruncateSync renameSync rmSync".split(" ")) {
  const real = fs[name];
  fs[name] = (...args) => {
    const isCounted = depth === 0 && !/[\\/]dist[\\/]cache/.test(`${args[0]}`) && ![1, 2].includes(args[0]);
    depth++;
    try {
      if (isCounted && ++calls === Number(MISHAP_AT)) befall(name, real, args);
      return real(...args);
    } finally {
      depth--;
    }
  };
}

function befall(name, real, [target, content, offset, length, position]) {
  if (MISHAP === "edit") return appendFileSync(MISHAP_FILE, "# Edited meanwhile.\n");
  if (name === "writeSync") real(target, content, offset, length >> 1, position);
  if (name.endsWith("FileSync")) real(target, content.slice(0, content.length >> 1), offset);
  if (MISHAP === "kill") process.kill(process.pid, "SIGKILL");
  if (name !== "rmSync") throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
}
