// The longest that the page's thread is held up by each job on a full kit's worth of frames or clips.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect as expectSoon } from "@playwright/test";
import { pbm, projectFile } from "../support/files.js";

const FULL = 2047;
const LONGEST_TASK = 200;
const expect = expectSoon.configure({ timeout: 120_000 });
const isNoisy = (seed) => (x, y) => (x * 7 + y * y * 13 + (seed >> (x % 11))) % 3 === 0;

/** The browser reports only tasks of 50 ms and more, so a job with none counts as 50. */
async function timed(app, report, name, job) {
  await app.page.evaluate(() => {
    window.longestTask = 50;
    window.tasks?.disconnect();
    window.tasks = new PerformanceObserver((list) => (window.longestTask = Math.max(window.longestTask, ...list.getEntries().map(({ duration }) => duration))));
    window.tasks.observe({ type: "longtask" });
  });
  await job();
  // For the compile, the emulator and the save that follow.
  await app.page.waitForTimeout(1500);
  report(`longest task, ${name}`, await app.page.evaluate(() => window.longestTask), "ms", LONGEST_TASK);
}

/** Selectors by role would be tasks on the page's thread too, and long ones with this many options. */
const button = (app, name) => app.page.locator(`button:has(> span:text-is("${name}"))`).last();
const status = (app) => app.page.locator("footer p[role=status]");
const chooseFile = (app, path) => app.page.locator("input[type=file]").setInputFiles(path);

async function switchKit(app, label) {
  await button(app, "Kit settings").click();
  await app.page.locator("dialog select[aria-label=Kit]").selectOption({ label });
  await button(app, "Apply").click();
  await expect(status(app)).toContainText(`The project is now for the ${label.slice(-6, -1)} kit`);
}

async function measureProject(app, report, path, size) {
  await timed(app, report, `${size}: import`, async () => {
    await chooseFile(app, path);
    await expect(status(app)).toContainText("Opened");
  });
  await timed(app, report, `${size}: graph, fitted and scrolled`, async () => {
    await app.page.locator("#tab-Graph").click();
    await button(app, "Zoom to fit").click();
    await app.page.waitForTimeout(1500);
    await app.page.locator(".graph").evaluate((graph) => graph.scrollTo(0, graph.scrollHeight));
  });
  await app.page.locator("#tab-Draw").click();
  await timed(app, report, `${size}: kit switch, and back`, async () => {
    await switchKit(app, "IS-ENG-KIT-5-SC (36x24)");
    await switchKit(app, "IS-ENG-KIT-6-HH (64x32)");
  });
}

async function measureColour(app, report, path) {
  await chooseFile(app, path);
  await expect(status(app)).toContainText("Opened");
  await app.expectStored();
  await timed(app, report, "511 colour frames: ten strokes and their autosaves", async () => {
    for (let row = 0; row < 10; row++) {
      await app.stroke([[0, row], [50, row]]);
      await app.page.waitForTimeout(400);
    }
  });
  await app.expectStored();
}

function writeInputs(folder) {
  const path = (name) => join(folder, name);
  writeFileSync(path("frames.json"), projectFile("64x32", [FULL - 1, 1]));
  writeFileSync(path("clips.json"), projectFile("64x32", Array(FULL).fill(1), (id) => ({ on_press: [(id + 1) % FULL, 0] })));
  writeFileSync(path("colour.json"), projectFile("7-FF", [510, 1]));
  writeFileSync(path("sprites.pbm"), pbm(23 * 80, 89 * 40, isNoisy(1)));
  const addresses = Array.from({ length: FULL }, (_, index) => (index + 1).toString(16).toUpperCase().padStart(4, "0"));
  for (const name of ["pictures", "sheet"]) {
    mkdirSync(path(name));
    for (let index = 1; index <= FULL; index++) writeFileSync(path(`${name}/${String(index).padStart(4, "0")} icon.pbm`), pbm(64, 32, isNoisy(index)));
  }
  writeFileSync(path("sheet/blocks.csv"), `RAW DATA\nCHARACTER\n${addresses.map((address) => `*R${address}${address}00000000000000000000FFFF\n`).join("")}`);
  return path;
}

export async function measureLargeJobs(withApp, report) {
  const folder = mkdtempSync(join(tmpdir(), "keyflip-"));
  const path = writeInputs(folder);
  await withApp((app) => measureProject(app, report, path("frames.json"), `${FULL} frames`));
  await withApp((app) => measureProject(app, report, path("clips.json"), `${FULL} clips`));
  await withApp((app) => measureColour(app, report, path("colour.json")));
  await withApp((app) => timed(app, report, `${FULL} pictures: import`, async () => {
    await app.dropFolder(path("pictures"));
    await expect(status(app)).toContainText(`Imported ${FULL} frames`);
  }));
  await withApp((app) => timed(app, report, `${FULL} sprites: conversion`, async () => {
    await chooseFile(app, path("sprites.pbm"));
    await app.page.locator("dialog label:has-text('Columns') input").fill("23");
    await app.page.locator("dialog label:has-text('Rows') input").fill("89");
    await button(app, "Import").click();
    await expect(status(app)).toContainText(`Imported ${FULL} frames`);
  }));
  await withApp((app) => timed(app, report, `${FULL} still blocks: sheet import`, async () => {
    await app.dropFolder(path("sheet"));
    await button(app, "Open as a project").click({ timeout: 120_000 });
    await expect(status(app)).toContainText(`in ${FULL} clips`);
  }));
  rmSync(folder, { recursive: true });
}
