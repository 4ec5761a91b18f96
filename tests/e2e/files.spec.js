import { mkdirSync, writeFileSync } from "node:fs";
import { pbm, projectFile } from "../support/files.js";
import { expect, test } from "../support/fixtures.js";

const dot = (at) => pbm(64, 32, (x, y) => x === at && y === 0);

test("exact pictures go straight in, in natural order, and each failure is named", async ({ app }) => {
  await app.import({ "10.pbm": dot(10), "2.pbm": dot(2), "cut.pbm": dot(1).subarray(0, 40), "huge.pbm": "P4\n30000 30000\n" });
  await expect(app.frames).toHaveCount(2);
  await app.expectDrawn(["2,0"]);
  await expect(app.alert).toContainText(/cut.pbm: The picture is damaged.*huge.pbm: It is 30000 x 30000 pixels/s);
  await expect(app.dialog).toHaveCount(0);
});

test("files arrive by drop, by paste and as a folder", async ({ app }, info) => {
  await app.dispatch("drop", { files: { "dropped.pbm": dot(3) } });
  await app.expectDrawn(["3,0"]);
  await app.dispatch("paste", { files: { "pasted.pbm": dot(4) } });
  await app.expectDrawn(["4,0"]);

  const folder = info.outputPath("Icons");
  mkdirSync(folder);
  for (let index = 0; index < 120; index++) writeFileSync(`${folder}/${index}.pbm`, dot(index % 64));
  const [chooser] = await Promise.all([app.page.waitForEvent("filechooser"), app.click("Import a folder")]);
  await chooser.setFiles(folder);
  await expect(app.status).toContainText("120 frames as the clip “Icons”");

  await app.dropFolder(folder);
  await expect(app.status).toContainText("120 frames as the clip “Icons 2”");
});

test("a 50-megapixel photograph gets a live preview", async ({ app }) => {
  const jpeg = await app.page.evaluate(async () => {
    const canvas = new OffscreenCanvas(8660, 5774);
    const pen = canvas.getContext("2d");
    pen.fillStyle = "#f0e8d0";
    pen.fillRect(0, 0, 8660, 5774);
    pen.fillStyle = "#102040";
    pen.fillRect(0, 0, 4330, 5774);
    return new Uint8Array(await (await canvas.convertToBlob({ type: "image/jpeg" })).arrayBuffer()).toBase64();
  });
  await app.import({ "photo.jpg": Buffer.from(jpeg, "base64") });
  await app.dialog.getByLabel("Size", { exact: true }).selectOption("Stretch", { timeout: 60_000 });
  await app.dialog.getByLabel("Invert").check();
  await expect(app.dialog.locator(".result path")).toHaveAttribute("d", /^M32 0h32/);
  await app.click("Import");
  await expect.poll(async () => (await app.drawn()).length).toBe(32 * 32);
});

test("exported pictures import back as they were, even where canvases cannot be trusted", async ({ app }) => {
  await app.page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = OffscreenCanvas.prototype.getContext = undefined));
  await app.page.reload();
  const picture = await app.drawn();
  for (const button of ["Frame as PNG", "Frame as 1-bit BMP"]) {
    await app.import({ [button]: await app.download("Export", button) });
    await expect(app.field("Clip name")).toHaveValue(button);
    await app.expectDrawn(picture);
  }
  for (const button of ["Clip as sprite sheet", "Clip as GIF"]) {
    await app.clip("Sine");
    await app.import({ [button]: await app.download("Export", button) });
    await app.click("Import");
    await expect(app.field("Clip name")).toHaveValue(button);
    await expect(app.frames).toHaveCount(8);
  }
  await expect(app.frames.first()).toContainText("120 ms");
});

test("a Communicator zip imports back to the same flash, and its sheet can be sent", async ({ app }) => {
  const addressMap = async () => {
    await app.tab("Memory");
    await expect(app.page.getByRole("rowgroup")).toContainText("0001");
    return app.page.getByRole("rowgroup").locator("code").allInnerTexts();
  };
  await app.openExample("Two-key menu");
  const original = await addressMap();
  await app.import({ "menu.zip": await app.download("Export", "Communicator zip") });
  await app.click("Open as a project");
  await expect(app.status).toContainText("Imported 24 frames in 24 clips");
  expect(await addressMap()).toEqual(original);

  await app.import({ "show.csv": "RAW DATA\nCHARACTER\n-;3;2\n" });
  await expect(app.field("The sheet's commands")).toHaveValue(/^show 0003 and 0002/);
  await app.click("Send from the console");
  await expect(app.key(1)).toHaveAccessibleDescription(/FAN/);
  await app.import({ "other.csv": "RAW DATA\nCHARACTER\n*X,1,1\n" });
  await expect(app.alert).toContainText("Cell A3: this sheet is for another controller");
});

test("exported source is pasted back, in the order that its heading names", async ({ app }) => {
  const picture = await app.drawn();
  await app.click("Export");
  await expect(app.dialog).toContainText("18 frames, 18 distinct images: 4716 bytes of flash");
  await expect(app.dialog).toContainText("which fits the ATmega88PA");
  await app.choose("Bit order", "LSB first");
  const header = String(await app.download("Download"));
  expect(String(await app.download("C player"))).toContain("keyflip/atmega88pa/Makefile");
  await app.dispatch("paste", { text: header });
  await app.click("Import");
  await expect(app.field("Clip name")).toHaveValue("Pasted");
  await app.expectDrawn(picture);
});

/** Until `window.fault` is deleted, every task that a worker is given "hangs" or "crashes". */
async function breakWorker(app, fault) {
  await app.page.addInitScript((fault) => {
    window.fault = fault;
    window.Worker = new Proxy(Worker, {
      construct(RealWorker, [url]) {
        const worker = new RealWorker(url);
        const { postMessage, terminate } = RealWorker.prototype;
        worker.postMessage = (message) => {
          if (window.fault === "crashes") setTimeout(() => worker.dispatchEvent(new ErrorEvent("error")));
          else if (window.fault !== "hangs") postMessage.call(worker, message);
        };
        worker.terminate = () => {
          window.terminated = true;
          terminate.call(worker);
        };
        return worker;
      },
    });
  }, fault);
  await app.page.reload();
}

for (const fault of ["hangs", "crashes"]) {
  test(`when the worker ${fault}, a project file still opens, and the next import gets a new worker`, async ({ app }) => {
    await breakWorker(app, fault);
    await app.import({ "mine.json": projectFile("64x32", [1]) });
    await expect(app.field("Project name")).toHaveValue("Generated");
    await app.import({ "dot.pbm": dot(1) });
    if (fault === "hangs") await app.click("Cancel");
    await expect(app.page.locator("footer")).toContainText(fault === "hangs" ? "Cancelled" : "dot.pbm: The part of Keyflip");
    expect(await app.page.evaluate(() => window.terminated && delete window.fault)).toBe(true);
    await app.import({ "dot.pbm": dot(2) });
    await app.expectDrawn(["2,0"]);
  });
}
