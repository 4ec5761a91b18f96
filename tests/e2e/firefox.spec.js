import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
// Playwright drives only its own build of Firefox.
import puppeteer from "puppeteer-core";
import { pixelsOf } from "../support/app.js";
import { pbm } from "../support/files.js";
import { expect, test } from "../support/fixtures.js";

test("Firefox draws, imports through the worker, and keeps both through a reload", async ({ site }, testInfo) => {
  const executablePath = execFileSync("which", [process.env.FIREFOX ?? "firefox-esr"], { encoding: "utf8" }).trim();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, defaultViewport: { width: 1280, height: 720 } });
  try {
    const [page, faults] = [await browser.newPage(), []];
    page.on("pageerror", (error) => faults.push(error.message));
    const expectPixels = (selector, pixels) =>
      expect.poll(async () => pixelsOf(await page.evaluate((selector) => document.querySelector(selector)?.getAttribute("d"), selector))).toEqual(pixels);
    const [canvas, keyOne, line] = [".canvas .ink", "[aria-label='Press key 1'] path", ["3,4", "4,4", "5,4"]];

    await page.goto(site.url);
    await page.locator("header ::-p-text(New project)").click();
    await expectPixels(canvas, []);
    const box = await (await page.$(".canvas")).boundingBox();
    const moveTo = (x, y) => page.mouse.move(box.x + ((x + 0.5) * box.width) / 64, box.y + ((y + 0.5) * box.height) / 32);
    await moveTo(3, 4);
    await page.mouse.down();
    await moveTo(5, 4);
    await page.mouse.up();
    await expectPixels(keyOne, line);

    writeFileSync(testInfo.outputPath("dot.pbm"), pbm(64, 32, (x, y) => x === 9 && y === 7));
    await (await page.$("input[type=file]")).uploadFile(testInfo.outputPath("dot.pbm"));
    await expectPixels(canvas, ["9,7"]);
    await page.waitForSelector("::-p-text(Stored in this browser)");

    await page.reload();
    await expectPixels(canvas, ["9,7"]);
    await expectPixels(keyOne, line);
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
