// Runs the `keyflip` command.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { delimiter, resolve } from "node:path";

const FOLDER = resolve(process.env.CARGO_TARGET_DIR ?? "target", "debug");

/** What it has printed so far is in `out` and `errors`, and `ended` gives those with its exit code. */
export function start(program, args, { cwd, env } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, PATH: `${FOLDER}${delimiter}${process.env.PATH}`, ...env } });
  const running = { child, out: "", errors: "", send: (text) => child.stdin.write(text) };
  child.stdout.setEncoding("utf8").on("data", (text) => (running.out += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (running.errors += text));
  running.ended = once(child, "close").then(([code]) => ({ code, out: running.out, errors: running.errors }));
  return running;
}
