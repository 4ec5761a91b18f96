import { expect, test } from "../support/fixtures.js";

test("typed bytes are sent, decoded, filtered and remembered, and an erase asks first", async ({ app, plugIn }) => {
  const kit = await plugIn();
  await app.connect();
  await app.tab("Console");
  const log = app.page.getByRole("region", { name: "Log" });
  await app.type("Bytes to send", '27 4E "04"');
  await expect(log).toContainText(/27 4E 30 34\s*set level 4.*61\s*acknowledged.*79\s*done/);
  await app.field("Bytes to send").press("ArrowUp");
  await expect(app.field("Bytes to send")).toHaveValue('27 4E "04"');
  await app.type("Bytes to send", "27 4");
  await expect(app.alert).toContainText("“4” is not hex");

  await app.choose("Command", "Write block");
  await app.type("Timer1", "2");
  await app.click("Send");
  await expect.poll(() => kit.flash()).toEqual({ "block 0001": "0001000102000000000000000000FFFF" });
  await app.field("Filter").fill("write");
  await expect(log.locator(".log-row")).toHaveCount(1);
  expect(String(await app.download("Save log"))).toMatch(/^[\d.]+ > 2A 52 30 30 30 31 .* write block 0001\n$/);

  await app.choose("Command", "Erase everything");
  await app.click("Send", "Cancel");
  expect(Object.keys(await kit.flash())).toHaveLength(1);
  await app.click("Send", "Erase and send");
  await expect.poll(() => kit.flash()).toEqual({});
});

test("the SPI view decodes the emulator's bytes and plays pasted ones", async ({ app }) => {
  await app.tab("SPI");
  await app.key(1).click();
  await expect(app.page.getByRole("region", { name: "SPI bytes of key 1" })).toContainText(/40 33\s*colour: green/);
  await app.field("Play your own firmware's bytes").fill(`02 C3 AA ${"00 ".repeat(7)} 80 ${"00 ".repeat(248)}`);
  await app.choose("Sent", "LSB first");
  await expect(app.page.locator(".spi-player figcaption")).toHaveText("Red, brightness 0");
  await expect(app.page.locator(".spi-player figure path")).toHaveAttribute("d", "M0 0h1v1h-1z");
});
