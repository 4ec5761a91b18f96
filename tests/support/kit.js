// Runs the `virtual_kit` example.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";

const PROGRAM = join(process.env.CARGO_TARGET_DIR ?? "target", "debug/examples/virtual_kit");

export async function plugIn(portPath, ...options) {
  const child = spawn(PROGRAM, options, { stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(child, "exit");
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const nextLine = async () => (await lines.next()).value;
  rmSync(portPath, { force: true });
  symlinkSync(await nextLine(), portPath);
  return {
    send: (command) => child.stdin.write(`${command}\n`),
    /** Each record that is not erased, such as `{"image 0001": "00FF…"}`. */
    async flash() {
      child.stdin.write("flash\n");
      const records = {};
      for (let line = await nextLine(); line !== "end"; line = await nextLine()) {
        const [kind, address, bytes] = line.split(" ");
        records[`${kind} ${address}`] = bytes;
      }
      return records;
    },
    async unplug() {
      child.kill();
      await exited;
    },
  };
}
