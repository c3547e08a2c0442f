// slow-down.mjs PID: lets that process group run for 5 ms in every 20, until this program is ended.
const group = -Number(process.argv[2]);
const clock = new Int32Array(new SharedArrayBuffer(4));
const sleepUntil = (time) => Atomics.wait(clock, 0, 0, Math.max(0, time - performance.now()));
for (let start = performance.now(); ; start += 20) {
  process.kill(group, "SIGCONT");
  sleepUntil(start + 5);
  process.kill(group, "SIGSTOP");
  sleepUntil(start + 20);
}
