// Loaded into each measured process: writes its peak resident memory, in KiB, to descriptor 3 as it ends.
// On Linux maxRSS starts from the parent's, so the kernel's own high-water mark is read there instead.
const { existsSync, readFileSync, writeSync } = require("node:fs");

process.on("exit", () => {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  writeSync(3, `${/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS}`);
});
