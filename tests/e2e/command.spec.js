import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { start } from "../support/command.js";
import { projectFile } from "../support/files.js";
import { test as base, expect } from "../support/fixtures.js";
import { plugIn } from "../support/kit.js";

/** Clip 1 is a menu of two rows that key 1 steps, and Clip 2 is on key 2. */
function menuFile(model = "64x32") {
  const project = JSON.parse(projectFile(model, [2, 1, 1], (id) => (id === 0 ? { menu: { presses: ["next", "nothing"], wraps: true, partner: null } } : {})));
  return JSON.stringify({ ...project, start: [0, 1] });
}

/** A folder of its own, with a project `a.json`, where `port` is the virtual kit's. */
const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  shell: async ({}, use) => {
    const [cwd, running, kits] = [mkdtempSync(join(tmpdir(), "keyflip-")), [], []];
    const spawn = (program, args, env) => running[running.push(start(program, args, { cwd, env })) - 1];
    const shell = {
      path: (name) => join(cwd, name),
      write: (name, contents) => writeFileSync(join(cwd, name), contents),
      read: (name) => readFileSync(join(cwd, name), "utf8"),
      spawn,
      start: (line, env) => spawn("keyflip", line.split(" "), env),
      run: (line, env) => shell.start(line, env).ended,
      onTerminal: (line) => spawn("script", ["--quiet", "--return", "--command", `stty cols 80 rows 24; keyflip ${line}`, "/dev/null"], { TERM: "xterm" }),
      plugIn: async (...options) => kits[kits.push(await plugIn(join(cwd, "port"), ...options)) - 1],
    };
    shell.write("a.json", menuFile());
    await use(shell);
    for (const { child } of running) child.kill("SIGKILL");
    await Promise.all(kits.map((kit) => kit.unplug()));
    rmSync(cwd, { recursive: true });
  },
});

const printed = (running, stream = "out") => expect.poll(() => running[stream], { intervals: [20] });
const events = (running) => running.out.trim().split("\n").filter(Boolean).map((line) => JSON.parse(line));
const withoutMark = (flash) => ({ ...flash, "setup 0000": flash["setup 0000"].slice(0, 28) });

async function emulate(shell, line = "emulate a.json") {
  const kit = shell.start(line);
  await printed(kit).toMatch(/^\/dev\/\S+\n/);
  symlinkSync(kit.out.trim(), shell.path("port"));
  return kit;
}

for (const model of ["64x32", "36x24", "7-FF", "8-R"]) {
  test(`a push from the command line gives the flash that the page gives, and verifies either: ${model}`, async ({ shell, app, plugIn, profile }) => {
    const options = ["--model", model, "--reading", "quick-erase", "--speed", "20"];
    shell.write("b.json", projectFile(model, [3, 1], () => ({ on_press: [1, null] })));
    const byPage = await plugIn(...options);
    await app.import({ "b.json": shell.read("b.json") });
    await expect(app.status).toContainText("Opened");
    await app.connect();
    await app.click("Push", "Erase and push");
    await expect(app.status).toContainText(/written(, not read back| and verified)/);
    await app.click("Disconnect");
    await expect(app.status).toContainText("Disconnected");
    expect(await shell.run(`verify b.json --port ${profile.portPath}`)).toMatchObject({ code: 0 });

    const byCommand = await shell.plugIn(...options);
    const { code, out } = await shell.run("push b.json --port port --erase --verify --json");
    expect([code, JSON.parse(out)]).toEqual([0, { ok: true, frames: 4, verified: true, port: "port", kit: expect.stringContaining(model) }]);
    expect(withoutMark(await byCommand.flash())).toEqual(withoutMark(await byPage.flash()));
  });
}

test("with no --erase a push is refused in a script, and asks on a terminal, where it shows its progress", async ({ shell }) => {
  const kit = await shell.plugIn();
  expect(await shell.run("push a.json --port port")).toMatchObject({ code: 7, out: "", errors: expect.stringContaining("Add --erase") });
  for (const [answer, code, records] of [["", 7, 0], ["y", 0, 9]]) {
    const asking = shell.onTerminal("push a.json --port port");
    await printed(asking).toContain("Erase it? [y/N]");
    asking.send(`${answer}\n`);
    expect([(await asking.ended).code, Object.keys(await kit.flash()).length]).toEqual([code, records]);
    expect(asking.out.includes("Verifying: ")).toBe(code === 0);
  }
});

test("exit codes tell a mismatch from a missing kit from a bad file, in words or as JSON", async ({ shell }) => {
  await emulate(shell);
  shell.write("other.json", projectFile("64x32", [3, 1]));
  shell.write("small.json", projectFile("36x24", [1]));
  shell.write("cut.json", shell.read("a.json").slice(0, 200));
  shell.write("steering.json", shell.read("a.json").replace("IS-ENG", "\\u001b[2J\\u009b"));
  shell.write("empty.json", projectFile("64x32", [1, 0]));
  const cases = [
    ["verify other.json --port port", 1, "mismatch", "differs from other.json"],
    ["monitor other.json --port port", 1, "mismatch", "differs from other.json"],
    ["export a.json --format gif --output a.gif", 2, "usage", "--clip"],
    ["export a.json --output a.zip", 2, "usage", "--format player"],
    ["export small.json --lsb-first --output a.h", 2, "usage", "Leave --lsb-first out"],
    ["verify none.json --port port", 3, "bad-file", "none.json: It cannot be read"],
    ["push cut.json --port port --erase", 3, "bad-file", "It is damaged"],
    ["check steering.json", 3, "bad-file", "not a kit such as"],
    ["push empty.json --port port --erase", 3, "bad-file", "has no frames"],
    ["restore a.json --port port --erase", 3, "bad-file", "not a backup"],
    ["read a.json --port port", 3, "bad-file", "--force"],
    ["backup none/b.txt --port port", 3, "bad-file", "cannot be written"],
    ["verify a.json --port none", 4, "no-kit", "none did not open"],
    ["push small.json --port port --erase", 5, "wrong-kit", "needs a 36x24 kit"],
  ];
  for (const [line, code, error, cause] of cases) {
    const ended = await shell.run(`${line} --json`);
    expect([ended.code, JSON.parse(ended.out)], line).toEqual([code, { ok: false, error, message: expect.stringContaining(cause) }]);
    expect(ended.errors).toContain(cause);
    expect(["\u001b", "\u009b"].filter((steering) => (ended.out + ended.errors).includes(steering))).toEqual([]);
  }
  expect(await shell.run("verify a.json --port port")).toMatchObject({ code: 0, out: expect.stringContaining("9 records") });
});

test("a kit that is unplugged during a push is a failure of the line", async ({ shell }) => {
  const kit = await shell.plugIn();
  shell.write("long.json", projectFile("64x32", [200, 1]));
  const pushing = shell.start("push long.json --port port --erase");
  await expect.poll(async () => Object.keys(await kit.flash()).length).toBeGreaterThan(4);
  await kit.unplug();
  expect(await pushing.ended).toMatchObject({ code: 6, errors: expect.stringContaining("port was lost") });
});

for (const [job, reading] of [["push long.json --erase", "manuals"], ["backup b.txt", "manuals"], ["push long.json --erase", "slow-erase"]]) {
  test(`Ctrl+C leaves the kit running: ${job}, ${reading}`, async ({ shell }) => {
    shell.write("long.json", projectFile("64x32", [200, 1]));
    await emulate(shell, `emulate long.json --reading ${reading} --speed ${reading === "manuals" ? 1 : 3}`);
    const working = shell.start(`${job} --port port`);
    await new Promise((resolve) => setTimeout(resolve, 2000));
    working.child.kill("SIGINT");
    expect(await working.ended).toMatchObject({ code: 130, errors: expect.stringContaining(`The kit is running. ${job.startsWith("push") ? "It may hold only a part" : "Nothing was saved"}`) });
    expect(readdirSync(shell.path(".")).sort()).toEqual(["a.json", "long.json", "port"]);
    if (reading === "slow-erase") return;
    // Only a running kit reports that its timers expire.
    const heard = await shell.spawn("sh", ["-c", "timeout 1 cat port | od -An -tx1 -v"]).ended;
    expect(heard.out.match(/ 83/g).length).toBeGreaterThan(4);
  });
}

test("a kit is read as a project, backed up, and restored to another", async ({ shell }) => {
  const original = await emulate(shell, "emulate a.json --speed 300");
  expect(JSON.parse((await shell.run("read Copy.keyflip.json --port port --json")).out)).toMatchObject({ ok: true, frames: 3 });
  expect(await shell.run("read Copy.keyflip.json --port port --all --force --kit 6-SH")).toMatchObject({ code: 0 });
  expect(JSON.parse(shell.read("Copy.keyflip.json"))).toMatchObject({ name: "Copy", kit: "IS-ENG-KIT-6-SH" });
  expect(await shell.run("verify Copy.keyflip.json --port port")).toMatchObject({ code: 0 });
  expect(await shell.run("backup b.txt --port port")).toMatchObject({ code: 0, out: expect.stringContaining("Saved 9 records") });
  original.send("flash\nquit\n");
  expect(shell.read("b.txt")).toBe(`keyflip-backup 1\nmodel 64x32\n${(await original.ended).out.replace(/^.*\n/, "")}`);

  const other = await shell.plugIn("--speed", "10");
  expect([(await shell.run("restore b.txt --port port")).code, await other.flash()]).toEqual([7, {}]);
  expect(await shell.run("restore b.txt --port port --erase")).toMatchObject({ code: 0, out: expect.stringContaining("verified") });
  expect(await shell.run("verify a.json --port port")).toMatchObject({ code: 0 });
});

test("check fails on errors alone, and a Makefile turns a project into headers that compile", async ({ shell }) => {
  expect(await shell.run("check a.json")).toMatchObject({ code: 0, out: expect.stringMatching(/^warning: Nothing leads to “Clip 3”.*takes 4 of the 2047/s) });
  shell.write("empty.json", projectFile("64x32", [1, 0]));
  const failed = await shell.run("check empty.json --json");
  expect([failed.code, JSON.parse(failed.out).findings[0]]).toMatchObject([3, { severity: "error", clip: "Clip 2" }]);

  shell.write("use.c", '#include "images.h"\n#include "addresses.h"\nint main(void) { return keyflip_frames[KEYFLIP_FIRST_CLIP_3].image * 10 + KEY2_CLIP_2; }');
  shell.write("Makefile", "use: images.h addresses.h\n\tcc use.c -o use\nimages.h:\n\tkeyflip export a.json > $@\naddresses.h:\n\tkeyflip export a.json -f addresses -o $@\n");
  expect((await shell.spawn("sh", ["-c", "make && ./use"]).ended).code).toBe(33);
  for (const [format, opening] of [["progmem", "/*"], ["rust", "//"], ["addresses-csv", "\uFEFFaddress"], ["player", "PK"], ["communicator", "PK"]]) {
    expect((await shell.run(`export a.json --format ${format}`)).out.startsWith(opening), format).toBe(true);
  }
  for (const [name, test] of [["a.GIF", /^GIF89a/], ["a.png", /^.PNG/], ["a.bin", /^.{512}$/s], ["a.rs", /pub static/], ["a.h", /#ifndef/]]) {
    await shell.spawn("keyflip", ["export", "a.json", "--clip", "clip 1", "-o", name]).ended;
    expect(readFileSync(shell.path(name), "latin1")).toMatch(test);
  }
  shell.write("long.json", projectFile("64x32", [40, 1]));
  expect(await shell.run("export a.json -f player -o a.zip")).toMatchObject({ code: 0, errors: "" });
  expect(await shell.run("export long.json -f player -o a.zip")).toMatchObject({ code: 0, errors: expect.stringContaining("will not fit") });
  expect([(await shell.run("export a.json -o a.json")).code, shell.read("a.json")]).toEqual([2, menuFile()]);
});

test("monitor names presses and rows, takes orders, and goes on after a bad one", async ({ shell }) => {
  const kit = await emulate(shell);
  const monitor = shell.start("monitor a.json --port port");
  await printed(monitor).toContain("Clip 2");
  kit.send("press 1\nrelease 1\n");
  await printed(monitor).toContain("release");
  monitor.send("show 1 Nothing\nshow 1 Clip 3\nshow 2 Clip 1: row 1\nbacklight 2 red\nshow 2 Clip 3\nquit\n");
  expect((await monitor.ended).code).toBe(0);
  const first = { key: 1, clip: "Clip 1", row: "row 1", address: "0001" };
  expect(events(monitor)).toEqual([
    { event: "ready" },
    { event: "clip", ...first },
    { event: "clip", key: 2, clip: "Clip 2", row: null, address: "0003" },
    { event: "press", ...first },
    { event: "clip", ...first, row: "row 2", address: "0002" },
    { event: "release", ...first },
    { event: "error", line: "show 1 Nothing", message: expect.stringContaining("No clip is named") },
    { event: "clip", key: 1, clip: "Clip 3", row: null, address: "0004" },
    { event: "error", line: "show 2 Clip 1: row 1", message: expect.stringContaining("no copy") },
    { event: "clip", key: 2, clip: "Clip 3", row: null, address: "0004" },
  ]);
});

test("monitor frees the port when its host has gone, though no key is pressed", async ({ shell }) => {
  await emulate(shell);
  const { out } = await shell.spawn("sh", ["-c", "keyflip monitor a.json --port port </dev/null | { head -3; sleep 1; }"]).ended;
  expect(out).toContain("Clip 2");
  expect(await shell.run("verify a.json --port port")).toMatchObject({ code: 0 });
});

test("the Python example hears presses and shows a clip", async ({ shell }) => {
  const kit = await emulate(shell);
  const host = shell.spawn("python3", [resolve("examples/host.py"), "a.json", "Clip 3", "--port", "port"]);
  await printed(host).toBe("Ready\n");
  for (const [key, name] of [[1, "row 1"], [2, "Clip 2"], [1, "Clip 3"]]) {
    kit.send(`press ${key}\nrelease ${key}\n`);
    await printed(host).toMatch(new RegExp(`Pressed ${name}\n$`));
    await new Promise((resolve) => setTimeout(resolve, 300));
  }
  kit.send("quit\n");
  expect((await host.ended).code).toBe(6);
});

test("emulate draws the keys on a terminal, and they are pressed from the keyboard", async ({ shell }) => {
  const kit = shell.onTerminal("emulate a.json");
  await printed(kit).toMatch(/^\/dev\/.*[\u2801-\u28FF]{16}.*1 {2}Clip 1: row 1.*2 {2}Clip 2/s);
  kit.send("1");
  await printed(kit).toContain("1  Clip 1: row 2");
  expect(await shell.run(`verify a.json --port ${kit.out.split("\r")[0]}`)).toMatchObject({ code: 0 });
  kit.send("q");
  expect((await kit.ended).code).toBe(0);
});

test("emulate serves from the background, takes the keyboard again after Ctrl+Z, and passes over function keys", async ({ shell }) => {
  const terminal = shell.spawn("script", ["--quiet", "--command", "stty cols 80 rows 24; bash --norc -i", "/dev/null"], { TERM: "xterm" });
  const typing = async (text, wanted) => {
    terminal.out = "";
    terminal.send(text);
    await printed(terminal).toMatch(wanted);
  };
  await typing("keyflip emulate a.json &\n", /\/dev\/pts\/\d+/);
  await typing(`keyflip verify a.json --port ${terminal.out.match(/\/dev\/pts\/\d+/)[0]}\n`, /9 records/);
  await typing("fg\n", /row 1.*q quits/s);
  await typing("\u001a", /Stopped/);
  await typing("fg\n", /row 1.*q quits/s);
  await typing("1", /row 2/);
  terminal.send("\u001b[15~");
  await new Promise((resolve) => setTimeout(resolve, 500));
  expect(terminal.out).not.toContain("row 1");
  terminal.send("q");
  await new Promise((resolve) => setTimeout(resolve, 300));
  await typing("echo code $?; stty\n", /code 0.*speed/s);
  expect(terminal.out).not.toContain("-icanon");
});

test("without --port only a port with a kit's USB id is opened", async ({ shell }) => {
  // umockdev shows the command this /sys in place of the machine's, and ends it if it opens a device of this /dev.
  const env = { LD_PRELOAD: "libumockdev-preload.so.0", UMOCKDEV_DIR: shell.path("bed") };
  const attach = (name, vendor, product) => {
    const [usb, tty] = [shell.path(`bed/sys/devices/${name}`), shell.path(`bed/sys/class/tty/${name}`)];
    for (const folder of [`${usb}/1.0`, tty, shell.path("bed/sys/bus/usb"), shell.path("bed/dev")]) mkdirSync(folder, { recursive: true });
    writeFileSync(`${usb}/idVendor`, vendor);
    writeFileSync(`${usb}/idProduct`, product);
    symlinkSync("../../../bus/usb", `${usb}/1.0/subsystem`);
    symlinkSync(`../../../devices/${name}/1.0`, `${tty}/device`);
    if (name !== "stdin") shell.write(`bed/dev/${name}`, "");
  };
  attach("ttyACM7", "2341", "0043");
  expect(await shell.run("push a.json --erase", env)).toMatchObject({ code: 4, errors: expect.stringContaining("No port has a kit's USB id") });

  // This is the one name in /dev that a test can lead to its own pseudo-terminal.
  attach("stdin", "04d8", "00df");
  const kit = await shell.plugIn();
  const { ports } = JSON.parse((await shell.run("ports --json", env)).out);
  expect(ports).toMatchObject([{ path: "/dev/stdin", may_be_kit: true }, { path: "/dev/ttyACM7", usb_id: "2341:0043", may_be_kit: false }]);
  expect(await shell.spawn("sh", ["-c", "keyflip push a.json --erase < port"], env).ended).toMatchObject({ code: 0, errors: "" });
  expect(Object.keys(await kit.flash())).toHaveLength(9);

  attach("ttyACM9", "04d8", "00df");
  expect(await shell.run("backup b.txt", env)).toMatchObject({ code: 2, errors: expect.stringContaining("/dev/stdin, /dev/ttyACM9") });
  expect(existsSync(shell.path("b.txt"))).toBe(false);
});
