// Pushes with the `keyflip` command to the virtual kit, beside the barest client that could.
import { closeSync, constants, mkdtempSync, openSync, readSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { start } from "../support/command.js";
import { projectFile } from "../support/files.js";
import { plugIn } from "../support/kit.js";
import { percentile } from "./statistics.js";

/** Each is the kit, its frames, the code of its images and blocks, and how often it is run. */
const PUSHES = [["64x32", 200, "R", 5], ["36x24", 400, "Q", 5], ["7-FF", 6, "V", 3], ["8-R", 80, "U", 3]];

function commandsFor(flash, code) {
  return Object.entries(flash).map(([record, bytes]) => {
    const [kind, address] = record.split(" ");
    return kind.startsWith("image") ? `(${code}${address}${bytes}` : `*${kind === "setup" && code === "U" ? "V" : code}${bytes}`;
  });
}

/** Erases, writes and reboots, and waits for nothing but the end of each. */
function sendBarely(path, commands) {
  const [port, reply] = [openSync(path, constants.O_RDWR | constants.O_NOCTTY), Buffer.alloc(4096)];
  for (const command of ["\x21\x55\xAA\x52\x52", ...commands, "\x24"]) {
    writeSync(port, command, null, "latin1");
    while (!reply.subarray(0, readSync(port, reply)).includes(command === "\x24" ? 0x11 : 0x79));
  }
  closeSync(port);
}

export async function measureCommand(_, report) {
  const folder = mkdtempSync(join(tmpdir(), "keyflip-"));
  const [project, port] = ["project.json", "port"].map((name) => join(folder, name));
  async function timed(model, job) {
    const kit = await plugIn(port, "--model", model, "--reading", "quick-erase");
    await new Promise((resolve) => setTimeout(resolve, 200));
    const started = performance.now();
    await job();
    const result = { time: performance.now() - started, flash: await kit.flash() };
    await kit.unplug();
    return result;
  }
  for (const [model, frames, code, runs] of PUSHES) {
    writeFileSync(project, projectFile(model, [frames - 1, 1]));
    const ratios = [];
    while (ratios.length < runs) {
      const ours = await timed(model, () => start("keyflip", ["push", project, "--port", port, "--erase", "--no-verify"]).ended);
      const commands = commandsFor(ours.flash, code);
      if (commands.length !== 2 * frames + 1) throw new Error(`The push to ${model} did not finish.`);
      ratios.push(ours.time / (await timed(model, () => sendBarely(port, commands))).time);
    }
    report(`${model}, ${frames} frames: the whole command / barest client`, percentile(ratios, 0.5), "x", 1.02);
  }
  rmSync(folder, { recursive: true });
}
