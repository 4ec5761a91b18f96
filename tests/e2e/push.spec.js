import { projectFile } from "../support/files.js";
import { expect, test } from "../support/fixtures.js";

/** Hex of an image that is all zeros but for these bytes. */
function image(length, bytes) {
  return Array.from({ length }, (_, index) => bytes[index] ?? "00").join("");
}

async function eraseAndPush(app) {
  await app.click("Push", "Erase and push");
  await expect(app.status).toContainText("written and verified");
}

// Worked out by hand from the layout table: the four corners, and (10, 3).
const KITS = [
  { model: "64x32", right: 63, bottom: 31, length: 256, level: "06", bytes: { 7: "01", 0: "80", 255: "01", 248: "80", 30: "04" } },
  { model: "36x24", right: 35, bottom: 23, length: 120, level: "04", bytes: { 0: "80", 4: "10", 115: "80", 119: "10", 16: "20" } },
];

for (const { model, right, bottom, length, level, bytes } of KITS) {
  test(`pixels drawn with the mouse reach the flash of a ${model} kit`, async ({ app, plugIn }) => {
    const kit = await plugIn("--model", model);
    await app.click("New project");
    await app.connect();
    if (model === "36x24") await app.click("Switch project to this kit");
    for (const point of [[0, 0], [right, 0], [0, bottom], [right, bottom], [10, 3]]) await app.stroke([point]);
    await app.click("Backlight: White", "Red");
    await app.link("When pressed", 2, "Clip 1");

    await app.click("Push");
    await expect(app.dialog).toContainText("factory demo");
    expect(await kit.flash()).toEqual({});
    await app.click("Erase and push");
    await expect(app.status).toContainText("written and verified");
    expect(await kit.flash()).toEqual({
      "setup 0000": expect.stringMatching(`^00000002${level}${"00".repeat(9)}[0-9A-F]{4}$`),
      "image 0001": image(length, bytes),
      "block 0001": "0001000100000000000100000000C3C3",
      "image 0002": image(length, {}),
      "block 0002": "0002000200000000000000000000FFFF",
    });

    await app.expectOnKey(2, []);
    kit.send("press 1");
    await expect(app.key(1)).toHaveClass(/down/);
    await app.expectOnKey(2, await app.drawn());
  });
}

test("a project that is dropped during the erase question does not take the place of the one being pushed", async ({ app, plugIn }) => {
  const kit = await plugIn();
  await app.click("New project");
  await app.connect();
  await app.click("Push");
  await expect(app.dialog).toContainText("The kit gets “Untitled”");
  await app.dispatch("drop", { files: { "other.json": projectFile("64x32", [3, 1]) } });
  await expect(app.page).toHaveTitle(/Generated/);
  await app.click("Erase and push");
  await expect(app.status).toContainText("written and verified");
  expect(Object.entries(await kit.flash()).filter(([record]) => record.startsWith("image")).map(([, bytes]) => bytes)).toEqual([image(256, {}), image(256, {})]);
});

test("an unknown controller is named and left alone", async ({ app, plugIn }) => {
  await plugIn("--controller", "S04G2");
  await app.click("Connect kit");
  await expect(app.alert).toContainText("S04G2 v1.0");
  await expect(app.button("Connect kit")).toBeVisible();
});

test("disconnect, unplug and reconnect need no reload", async ({ app, plugIn }) => {
  const first = await plugIn();
  await app.connect();
  await app.click("Disconnect");
  await app.connect();
  await first.unplug();
  await expect(app.alert).toContainText("unplugged");
  await app.click("Connect kit");
  await expect(app.alert).toContainText("another program");
  await plugIn("--model", "36x24");
  await app.connect();
  await expect(app.status).toContainText("S0205");
});

test("a push shows its time, can be cancelled, and resumes after a reload", async ({ app, plugIn }) => {
  const kit = await plugIn();
  await app.import({ "long.json": projectFile("64x32", [119, 1]) });
  await app.connect();
  await app.click("Push", "Erase and push");
  await expect(app.page.getByText(/Writing: [34] s left/)).toBeVisible();
  await app.click("Cancel");
  await expect(app.status).toContainText("Cancelled");
  const written = Object.keys(await kit.flash()).filter((record) => record.startsWith("block")).length;
  expect(written).toBeLessThan(120);

  await app.page.reload();
  await app.connect();
  await app.click("Push");
  await expect(app.status).toContainText(`Pushed ${120 - written} frames: written, not read back`, { timeout: 40_000 });
  expect(Object.keys(await kit.flash())).toHaveLength(241);
  await expect(app.page.getByRole("button", { name: /^Verify \(3[3-6] s\)/ })).toBeVisible();
});

test("only changes are sent, and another kit is not taken for the last one", async ({ app, plugIn }) => {
  const kit = await plugIn();
  await app.click("New project");
  await app.stroke([[0, 0], [1, 0]]);
  await app.connect();
  await eraseAndPush(app);
  await expect(app.page.getByText("Nothing to write.")).toBeVisible();

  await app.stroke([[0, 0]], { button: "right" });
  await expect(app.page.getByText("Write 1 frame with no erase")).toBeVisible();
  await app.click("Push");
  await expect(app.status).toContainText("Pushed 1 frame: written and verified");
  expect((await kit.flash())["image 0001"]).toBe(image(256, { 7: "02" }));

  await kit.unplug();
  await plugIn();
  await app.connect();
  await app.click("Push");
  await expect(app.dialog).toContainText("does not know what this kit holds");
});

test("live preview shows each stroke from a free address, and leaves the program running", async ({ app, plugIn }) => {
  const kit = await plugIn();
  await app.click("New project");
  await app.connect();
  await eraseAndPush(app);
  await app.field("Live preview").check();
  await expect(app.page.getByText("2044 left")).toBeVisible();
  await app.stroke([[0, 0]]);
  await app.expectOnKey(2, ["0,0"]);
  expect((await kit.flash())["image 07FE"]).toBe(image(256, { 7: "01" }));
  await app.field("Live preview").uncheck();
  await app.expectOnKey(2, []);
});

test("a kit is read back, backed up and restored", async ({ app, plugIn }) => {
  const kit = await plugIn("--model", "36x24", "--speed", "40");
  await app.openExample("Toggles");
  const picture = await app.drawn();
  await app.connect();
  await eraseAndPush(app);
  const original = await kit.flash();

  await app.click("Read kit");
  await expect(app.status).toContainText("Read 4 frames in 4 clips");
  await app.expectDrawn(picture);
  await app.click("More…");
  const backup = await app.download(/^Back up \(/);

  await app.click("New project");
  await eraseAndPush(app);
  await app.import({ "kit.keyflip-backup.txt": backup });
  await app.click("Erase and restore");
  await expect(app.status).toContainText("Backup restored: written and verified");
  expect(await kit.flash()).toEqual(original);
});

test("the kit check finds the other reading of the open points, and asks before it changes the project", async ({ app, plugIn }) => {
  const readings = ["manuals", "half-ms-timer", "hex-addresses", "release-b1", "block-read-56", "no-done-after-read"];
  const kit = await plugIn(...readings.flatMap((name) => ["--reading", name]));
  const timerUnit = app.field("Timer unit").locator("option:checked");
  await app.openExample("Two-key menu");
  await app.connect();
  await eraseAndPush(app);
  for (const [answer, unit] of [["Close", "1 ms"], ["Use 0.5 ms in this project", "0.5 ms"]]) {
    await app.click("More…", "Check this kit");
    await expect(app.status).toContainText("Now press and release a key", { timeout: 30_000 });
    kit.send("press 2\nrelease 2");
    await expect(app.field("Kit check report")).toHaveValue(/2B 56\nTimer unit: 0.5 ms\n.*four hex characters\nRelease: B1\/B2\n79 after read data: not sent/);
    await app.click(answer, "Kit settings");
    await expect(timerUnit).toHaveText(unit);
    await app.click("Cancel");
  }
});

test("the kit check times a loop of two 500 ms frames on the recorded firmware", async ({ app, plugIn }) => {
  await plugIn("--model", "36x24");
  await app.import({ "loop.json": projectFile("36x24", [2, 1]).replaceAll('"ms": 100', '"ms": 500') });
  await app.connect();
  await eraseAndPush(app);
  await app.click("More…", "Check this kit");
  await expect(app.field("Kit check report")).toHaveValue(/S0205 v1.9\n.*\nTimer unit: 1 ms\n[^]*A read: stops nothing/, { timeout: 40_000 });
  await expect(app.dialog).not.toContainText("in this project");
});

test("the keys work while a push is verified, and a press leaves a countdown where it is", async ({ app, plugIn }) => {
  const kit = await plugIn("--model", "36x24");
  await app.import({ "count.json": projectFile("36x24", [17, 1]).replaceAll('"ms": 100', '"ms": 600') });
  await app.connect();
  await expect(app.page.getByText(/Verify: [56] s/)).toBeVisible();
  await app.click("Push", "Erase and push");
  await expect(app.status).toContainText("The kit is running while it is read back");
  await expect(app.key(1)).toHaveAccessibleDescription(/000[3-5]/);
  kit.send("press 2");
  await expect(app.key(2)).toHaveClass(/down/);
  expect(await app.page.locator("#key-1-caption code").textContent()).toMatch(/000[3-9]/);
  await expect(app.status).toContainText("written and verified");
});

test("a slow erase shows its time and can be cancelled, and the next push waits for it", async ({ app, plugIn }) => {
  const kit = await plugIn("--reading", "slow-erase");
  await app.click("New project");
  await app.connect();
  await app.click("Push", "Erase and push");
  await expect(app.page.getByText(/Erasing: [2-9] s so far/)).toBeVisible();
  await app.click("Cancel");
  await expect(app.status).toContainText("cannot be called back");
  await app.click("Push");
  await expect(app.status).toContainText("written and verified");
  expect(Object.keys(await kit.flash())).toHaveLength(5);
});

test("a project's customer bytes reach the kit, and come back from it", async ({ app, plugIn }) => {
  const kit = await plugIn();
  await app.click("New project", "Kit settings");
  await app.type("Customer bytes", "1a5x");
  await expect(app.dialog).toContainText("up to four hex digits");
  await app.field("Customer bytes").fill("1a5");
  await app.click("Apply");
  await app.connect();
  await eraseAndPush(app);
  expect((await kit.flash())["setup 0000"]).toMatch(/01A5$/);
  await app.click("Read kit");
  await expect(app.status).toContainText("customer bytes, 01A5");
  await app.click("Kit settings");
  await expect(app.field("Customer bytes")).toHaveValue("01A5");
});

test("dismissing the chooser is no error, and a browser without Web Serial is told once", async ({ app }) => {
  await app.page.evaluate(() => {
    navigator.serial.requestPort = () => Promise.reject(new DOMException("No port selected.", "NotFoundError"));
  });
  await app.click("Connect kit");
  await app.stroke([[0, 0]]);
  await expect(app.alert).toHaveText("");

  await app.page.addInitScript(() => delete Navigator.prototype.serial);
  await app.page.reload();
  await expect(app.page.getByText("Connecting a kit needs Web Serial")).toBeVisible();
  await app.page.addInitScript(() => Object.defineProperty(window, "isSecureContext", { value: false }));
  await app.page.reload();
  await expect(app.page.getByText("needs this page on https://")).toBeVisible();
  await app.key(1).click();
  await expect(app.key(1)).toHaveAccessibleDescription(/On/);
});
