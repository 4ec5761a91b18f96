import { projectFile } from "../support/files.js";
import { expect, test } from "../support/fixtures.js";

/** Hex of an image: `ground` repeated, but for what stands at these byte offsets. */
function image(length, ground, parts) {
  const bytes = Buffer.alloc(length, ground, "hex");
  for (const [offset, digits] of Object.entries(parts)) bytes.write(digits, Number(offset), "hex");
  return bytes.toString("hex").toUpperCase();
}

async function connectAndSwitch(app, plugIn, model) {
  const kit = await plugIn("--model", model, "--reading", "quick-erase", "--speed", "8");
  await app.click("New project");
  await app.connect();
  await expect(app.status).toContainText(`S02L2 v1.12, an IS-ENG-KIT-${model}`);
  await app.click("Switch project to this kit");
  return kit;
}

async function pickColour(app, field, name) {
  await app.page.getByRole("button", { name: new RegExp(`^${field}: `) }).click();
  await app.click(name);
}

async function eraseAndPush(app) {
  await app.click("Push");
  await expect(app.dialog).toContainText("Erase (up to 3 min)");
  await app.click("Erase and push");
  await expect(app.status).toContainText(/written(, not read back| and verified)/);
}

// Worked out by hand: a pixel's word is at 2 * (y * width + x), with blue on top.
const FRAMELESS = { record: "image-56", corner: [95, 63], length: 12_288, atCorner: 12_286, at10x3: 596 };
const STANDARD = { record: "image-53", corner: [63, 47], length: 6144, atCorner: 6142, at10x3: 404 };
const DISPLAY = { record: "image-54", corner: [51, 35], length: 3744, atCorner: 3742, at10x3: 332 };

for (const [model, one, two] of [["7-FF", FRAMELESS, FRAMELESS], ["7-FS", FRAMELESS, STANDARD], ["7-DS", DISPLAY, STANDARD]]) {
  test(`colours drawn with the mouse reach the flash of an IS-ENG-KIT-${model}`, async ({ app, plugIn }) => {
    const kit = await connectAndSwitch(app, plugIn, model);
    await pickColour(app, "Background", "Blue");
    await pickColour(app, "Colour", "Red");
    for (const point of [[0, 0], one.corner]) await app.stroke([point]);
    await app.click("Colour: Red");
    await app.type("Hex", "#FF8800");
    await app.page.keyboard.press("Escape");
    await app.stroke([[10, 3]]);
    await app.link("When pressed", 2, one === two ? "Clip 2" : "Clip 2 · 64x48");
    await app.clip("Clip 2");
    await pickColour(app, "Background", "Black");
    await pickColour(app, "Colour", "Green");
    for (const point of [[10, 3], two.corner]) await app.stroke([point]);

    await eraseAndPush(app);
    expect(await kit.flash()).toEqual({
      "setup 0000": expect.stringMatching(`^000000020F${"00".repeat(9)}[0-9A-F]{4}$`),
      [`${one.record} 0001`]: image(one.length, "F800", { 0: "001F", [one.at10x3]: "045F", [one.atCorner]: "001F" }),
      "block 0001": "00010001000000000002000000000000",
      [`${two.record} 0002`]: image(two.length, "0000", { [two.at10x3]: "07E0", [two.atCorner]: "07E0" }),
      "block 0002": "00020002000000000000000000000000",
    });
    await app.expectColour(app.key(2), 10, 3, "#00FF00");
  });
}

test("pixels and three presses reach the flash of an IS-ENG-KIT-8-R", async ({ app, plugIn }) => {
  const kit = await connectAndSwitch(app, plugIn, "8-R");
  for (const point of [[0, 0], [95, 63], [10, 3]]) await app.stroke([point]);
  await app.choose("Top shows", "Clip 1");
  await app.choose("Bottom shows", "Clip 2");
  await eraseAndPush(app);
  expect(await kit.flash()).toEqual({
    "setup 0000": expect.stringMatching(`^000000010F${"00".repeat(9)}[0-9A-F]{4}$`),
    "image-55 0001": image(768, "00", { 0: "80", 37: "20", 767: "01" }),
    "block 0001": "00010001000000010000000200000000",
    "image-55 0002": image(768, "00", {}),
    "block 0002": "00020002000000000000000000000000",
  });
  await app.expectOnKey("middle", await app.drawn());
  kit.send("press bottom");
  await expect(app.button("Press bottom")).toHaveClass(/down/);
  await app.expectOnKey("middle", []);
});

test("the rocker's menu steps down, steps up and chooses in the emulator", async ({ app }) => {
  await app.openExample("Rocker menu");
  for (const [side, shown] of [["bottom", "Main: LAMP"], ["top", "Main: FAN"], ["middle", "Fan: SLOW"]]) {
    await app.click(`Press ${side}`);
    await expect(app.page.locator(".key-caption")).toContainText(shown);
  }
});

test("a link to the other display is stopped, and made once the clip is converted", async ({ app }) => {
  await app.openExample("Player");
  const link = app.page.getByRole("group", { name: "When pressed" }).getByLabel("Key 2 shows");
  await link.selectOption({ label: "Playing · 96x64" });
  await expect(app.dialog).toContainText("key 2 has a 64x48 display");
  await app.click("Cancel");
  await expect(link.locator("option:checked")).toHaveText("Stop · 64x48");
  await link.selectOption({ label: "Playing · 96x64" });
  await app.click("Convert a copy");
  await expect(link.locator("option:checked")).toContainText("Playing (64x48)");
});

test("a typed kit code needs its own confirmation, and text is drawn from a form", async ({ app, plugIn }) => {
  await plugIn("--model", "7-FF");
  await app.connect();
  await app.tab("Console");
  const log = app.page.getByRole("region", { name: "Log" });
  await app.choose("Command", "Draw text");
  await app.click("Send");
  await expect(log).toContainText(/draw “Hello” on key 1.*done/);
  await app.type("Bytes to send", '26 44 "03"');
  await expect(app.dialog).toContainText("can ruin");
  await app.click("Cancel");
  await expect(log).not.toContainText("kit code");
  await app.type("Bytes to send", '26 44 "03"');
  await app.click("Change the kit code");
  await expect(app.status).toContainText("an IS-ENG-KIT-8-R");
});

test("the eyedropper and the palette keep a colour through a reload, and an LCD kit shows neither", async ({ app }) => {
  await expect(app.button("Eyedropper")).toHaveCount(0);
  await app.import({ "noise.json": projectFile("7-FF", [1, 1]) });
  await expect(app.status).toContainText("Opened");
  const colour = await app.colourAt(app.canvas, 5, 5);
  await app.click("Eyedropper");
  await app.stroke([[5, 5]]);
  await app.click(`Colour: ${colour}`, "Keep in palette");
  await app.expectStored();
  await app.page.reload();
  await pickColour(app, "Colour", `Palette: ${colour}`);
  await app.stroke([[0, 0]]);
  await app.expectColour(app.canvas, 0, 0, colour);

  await app.click("Share");
  await expect(app.dialog).toContainText("too large for a link");
});

test("the whole colour picker can be reached in the menu dialog", async ({ app }) => {
  await app.openExample("Switcher");
  await app.click("Edit menu");
  await app.dialog.getByRole("button", { name: /^Background: / }).click();
  for (const part of [app.button("White").last(), app.field("Hex")]) await expect(part).toBeInViewport({ ratio: 1 });
  expect((await app.field("Hex").boundingBox()).width).toBeGreaterThan(60);
});
