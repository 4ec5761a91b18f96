// Size, latency, memory and idle cost of the page.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FIRST_LOAD_LIMIT, firstLoad, onDemandLoad, workerLoad } from "../../scripts/sizes.js";
import { projectFile } from "../support/files.js";
import { percentile } from "./statistics.js";

/** With their targets, in milliseconds and megabytes. */
const PROJECTS = [
  { model: "64x32", frames: 200, opening: 300 },
  { model: "64x32", frames: 2047, opening: 300, memory: 64 },
  { model: "7-FF", frames: 511, opening: 1000, memory: 128 },
];

const megabytes = (app) => app.page.evaluate(async () => (await (await import("./keyflip-app.js")).default()).memory.buffer.byteLength / 1e6);

function instrument() {
  const afterPaint = (then) => requestAnimationFrame(() => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => then(performance.now());
    port2.postMessage(0);
  });
  const times = (window.times = { paint: [], emulator: [], open: [] });
  let [released, chosen] = [];
  addEventListener("pointermove", (event) => {
    const dispatched = performance.now();
    if (event.buttons) afterPaint((now) => times.paint.push(now - dispatched));
  }, true);
  addEventListener("pointerup", (event) => (released = event.timeStamp), true);
  addEventListener("change", (event) => (chosen = event.timeStamp), true);
  const onKeyTwoChanged = () => {
    const [list, since] = chosen ? [times.open, chosen] : [times.emulator, released];
    if (since) afterPaint((now) => list.push(now - since));
    [released, chosen] = [];
  };
  const keyTwo = () => document.querySelectorAll(".key")[1];
  if (keyTwo().querySelector("path")) new MutationObserver(onKeyTwoChanged).observe(keyTwo().querySelector("path"), { attributes: true });
  const { putImageData } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.putImageData = function (...parts) {
    if (keyTwo().contains(this.canvas)) onKeyTwoChanged();
    putImageData.apply(this, parts);
  };
}

async function measureEditing(app, { model, frames, opening }, report) {
  if (model === "7-FF") await app.openExample("Switcher");
  // Key 2 must be still, so that its first change is the opened project.
  await app.click("New project");
  await (model === "7-FF" ? app.expectColour(app.key(2), 48, 20, "#000000") : app.expectOnKey(2, []));
  await app.page.evaluate(instrument);
  // From disk, since handing a page megabytes through the test driver keeps it busy.
  const folder = mkdtempSync(join(tmpdir(), "keyflip-"));
  writeFileSync(join(folder, "project.json"), projectFile(model, [frames - 1, 1]));
  await app.page.evaluate(() => navigator.serviceWorker.ready);
  // The time that a person takes in the file chooser.
  await app.page.waitForTimeout(1000);
  await app.page.getByLabel("Import files").setInputFiles(join(folder, "project.json"));
  await app.page.waitForFunction(() => window.times.open.length);
  rmSync(folder, { recursive: true });
  // Key 1 animates while key 2's still frame is drawn on. Dark ink needs an erase and a whole push.
  await app.clip("Clip 2");
  for (let row = 0; row < 30; row++) {
    await app.stroke(Array.from({ length: 12 }, (_, step) => [step * 5, row]));
    await app.page.waitForFunction((count) => window.times.emulator.length > count, row);
  }
  const { open, paint, emulator } = await app.page.evaluate(() => window.times);
  report(`${model}, ${frames} frames: file chosen to playing`, open[0], "ms", opening);
  report(`${model}, ${frames} frames: pointer to paint, 95th percentile`, percentile(paint, 0.95), "ms", 16);
  report(`${model}, ${frames} frames: stroke to emulator, 95th percentile`, percentile(emulator, 0.95), "ms", 100);
}

/** In a menu of 200 rows, each with an icon and a label, where a change of layout reaches every row. */
async function measureLabels(app, report) {
  await app.click("New project", "New menu");
  await app.field("Rows, one on each line").fill(Array.from({ length: 200 }, (_, row) => `CAM ${row}`).join("\n"));
  await app.click("Icon: camera", "Add");
  await app.page.evaluate(instrument);
  for (const [tool, name, rows] of [["Pencil", "drawing under a label", [20, 22, 24, 26, 28]], ["Text", "dragging a label", [25, 25, 25, 25, 25]]]) {
    await app.click(tool);
    for (const row of rows) await app.stroke(Array.from({ length: 41 }, (_, step) => [32 + 20 - Math.abs(step - 20), row]));
    report(`${name}: pointer to paint, 95th percentile`, percentile(await app.page.evaluate(() => window.times.paint.splice(0)), 0.95), "ms", 16);
  }
}

async function measureMemory(app, { model, frames, memory }, report) {
  await app.clip("Clip 1");
  await app.canvas.focus();
  for (let step = 0; step < 500; step++) for (const key of ["i", "."]) await app.page.keyboard.press(key);
  const before = await megabytes(app);
  report(`${model}, ${frames} frames: wasm memory with 500 undo steps`, before, "MB", memory);
  await app.page.evaluate(async () => {
    const now = performance.now.bind(performance);
    for (let minute = 1; minute <= 60; minute++) {
      performance.now = () => now() + minute * 60_000;
      await new Promise((resolve) => setTimeout(resolve, 150));
    }
  });
  report("growth over an emulated hour", (await megabytes(app)) - before, "MB", 0);
}

async function measureIdle(app, profile, report) {
  await app.click("New project");
  await app.page.waitForTimeout(2000);
  const session = await profile.context.newCDPSession(app.page);
  await session.send("Performance.enable");
  const busySeconds = async () => (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
  const before = await busySeconds();
  await app.page.waitForTimeout(5000);
  report("main thread busy while nothing moves", (((await busySeconds()) - before) / 5) * 100, "%", 0.5);
}

export async function measurePage(withApp, report) {
  report("first load, gzipped", firstLoad("dist"), "KiB", FIRST_LOAD_LIMIT);
  report("worker, fetched in the background, gzipped", workerLoad("dist"), "KiB");
  report("views, fonts and icons, fetched on demand, gzipped", onDemandLoad("dist"), "KiB");
  await withApp((app) => measureLabels(app, report));
  for (const project of PROJECTS) {
    await withApp(async (app) => {
      await measureEditing(app, project, report);
      if (project.memory) await measureMemory(app, project, report);
    });
  }
  await withApp((app, profile) => measureIdle(app, profile, report));
}
