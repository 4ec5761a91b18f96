// Pushes through Chromium's Web Serial to the virtual kit, beside the barest client that could.
import { projectFile } from "../support/files.js";
import { plugIn } from "../support/kit.js";
import { percentile } from "./statistics.js";

const BYTE_MILLISECONDS = 10 / 115.2;
/** Each is its frames, whether the tab is hidden, and how often it is run. */
const LCD_PUSHES = [[200, false, 5], [200, true, 5], [2047, false, 3]];
const PUSHES = { "64x32": LCD_PUSHES, "36x24": LCD_PUSHES, "7-FF": [[8, false, 3]], "8-R": [[80, false, 3]] };

function recordWrites() {
  const write = WritableStreamDefaultWriter.prototype.write;
  window.writes = [];
  WritableStreamDefaultWriter.prototype.write = function (bytes) {
    if (bytes[0] === 0x28 || bytes[0] === 0x2a) window.writes.push({ bytes, at: performance.now() });
    return write.call(this, bytes);
  };
}

/** Headless Chromium has no hidden tabs, so this does to the page what hiding would. */
function throttleLikeAHiddenTab() {
  const setTimeout = window.setTimeout;
  window.setTimeout = (call, delay) => setTimeout(call, Math.max(delay, 1000));
  window.requestAnimationFrame = () => 0;
}

async function sendBarely() {
  const commands = window.writes.splice(0).map(({ bytes }) => bytes);
  const [port] = await navigator.serial.getPorts();
  await port.open({ baudRate: 115200, bufferSize: 4096 });
  const [writer, reader] = [port.writable.getWriter(), port.readable.getReader()];
  for (const command of [new Uint8Array([0x21, 0x55, 0xaa, 0x52, 0x52]), ...commands]) {
    writer.write(command);
    while ((await reader.read()).value.at(-1) !== 0x79);
  }
}

/** From the first write to the last, against the wire time of all before the last. */
async function timesWireTime(app) {
  const writes = await app.page.evaluate(() => window.writes.map(({ bytes, at }) => [bytes.length, at]));
  return (writes.at(-1)[1] - writes[0][1]) / (writes.slice(0, -1).reduce((sum, [length]) => sum + length, 0) * BYTE_MILLISECONDS);
}

async function push(app, model, frames, isHidden) {
  await app.import({ "project.json": projectFile(model, [frames - 1, 1]) });
  await app.page.getByText(`1 / ${frames - 1}`).waitFor();
  await app.connect();
  await app.page.evaluate(recordWrites);
  await app.click("Push");
  if (isHidden) await app.page.evaluate(throttleLikeAHiddenTab);
  await app.button("Erase and push").dispatchEvent("click");
  // Waited for in the page, since polling from outside would compete for the cores.
  await app.status.evaluate((status) => new Promise((resolve) => {
    new MutationObserver(() => status.textContent.includes("is running") && resolve()).observe(status, { characterData: true, childList: true, subtree: true });
  }));
}

function recordPreviewLatency() {
  const read = ReadableStreamDefaultReader.prototype.read;
  let released;
  window.latencies = [];
  addEventListener("pointerup", (event) => (released = event.timeStamp), true);
  ReadableStreamDefaultReader.prototype.read = async function () {
    const chunk = await read.call(this);
    if (released && chunk.value?.includes(0xff)) {
      window.latencies.push(performance.now() - released);
      released = undefined;
    }
    return chunk;
  };
}

async function previewLatency(app) {
  await app.field("Live preview").check();
  await app.page.getByText(/\d+ left/).waitFor();
  await app.page.waitForTimeout(1000);
  await app.page.evaluate(recordPreviewLatency);
  for (let row = 0; row < 20; row++) {
    await app.stroke([[0, row], [30, row]]);
    await app.page.waitForTimeout(300);
  }
  return percentile(await app.page.evaluate(() => window.latencies), 0.95);
}

export async function measureWire(withApp, report) {
  const withKit = (model, measure) => withApp(async (app, profile) => {
    const kit = await plugIn(profile.portPath, "--model", model, "--reading", "quick-erase");
    await measure(app).finally(kit.unplug);
  });
  for (const [model, pushes] of Object.entries(PUSHES)) {
    // The machine's own pace drifts by more than the difference, so each push is compared with the run that follows it.
    for (const [frames, isHidden, runs] of pushes) {
      const [ours, barest] = [[], []];
      while (ours.length < runs) {
        await withKit(model, async (app) => {
          await push(app, model, frames, isHidden);
          ours.push(await timesWireTime(app));
          await app.button("Disconnect").dispatchEvent("click");
          await app.button("Connect kit").waitFor();
          await app.page.evaluate(sendBarely);
          barest.push(await timesWireTime(app));
        });
      }
      const name = `${model}, ${frames} frames${isHidden ? ", timers throttled" : ""}`;
      report(`${name}: push / wire time`, percentile(ours, 0.5), "x");
      report(`${name}: barest client / wire time`, percentile(barest, 0.5), "x");
      report(`${name}: push / barest client`, percentile(ours.map((time, run) => time / barest[run]), 0.5), "x", 1.02);
    }
    if (pushes !== LCD_PUSHES) continue;
    await withKit(model, async (app) => {
      await push(app, model, 200, false);
      report(`${model}: stroke to the kit's report of it, 95th percentile`, await previewLatency(app), "ms", 100);
    });
  }
}
