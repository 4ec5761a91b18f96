// Starts Chromium with a virtual kit as its only serial port.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";

const executablePath = execFileSync("which", [process.env.CHROMIUM ?? "chromium"], { encoding: "utf8" }).trim();

const START_MILLISECONDS = 20_000;

// umockdev shows Chromium this /sys in place of the machine's, so no real port can be opened.
function makeDeviceTree(bed, portPath) {
  const device = join(bed, "sys/devices/kit/tty/ttyACM0");
  for (const folder of [join(bed, "sys/bus"), join(bed, "sys/class/tty"), device]) mkdirSync(folder, { recursive: true });
  symlinkSync("../../devices/kit/tty/ttyACM0", join(bed, "sys/class/tty/ttyACM0"));
  symlinkSync("../../../../class/tty", join(device, "subsystem"));
  const properties = { MAJOR: 4, MINOR: 64, DEVNAME: portPath, ID_VENDOR_ID: "04d8", ID_MODEL_ID: "00df", ID_MODEL_ENC: "Kit", ID_SERIAL_SHORT: "KIT1" };
  writeFileSync(join(device, "uevent"), Object.entries(properties).map(([name, value]) => `${name}=${value}\n`).join(""));
}

function grantPort(profile, origin) {
  const kit = { name: "Kit", vendor_id: 0x04d8, product_id: 0x00df, serial_number: "KIT1" };
  const exceptions = { serial_chooser_data: { [`${origin},*`]: { setting: { "chosen-objects": [kit] } } } };
  mkdirSync(join(profile, "Default"), { recursive: true });
  writeFileSync(join(profile, "Default/Preferences"), JSON.stringify({ profile: { content_settings: { exceptions } } }));
}

async function start(origin, options) {
  const folder = mkdtempSync(join(tmpdir(), "keyflip-"));
  const [bed, profile, portPath] = ["bed", "profile", "port"].map((name) => join(folder, name));
  makeDeviceTree(bed, portPath);
  grantPort(profile, origin);
  const context = await chromium.launchPersistentContext(profile, {
    executablePath,
    // A child that the browser forks can inherit umockdev's lock held, and hang. This spares the fork for the network service.
    args: ["--enable-features=NetworkServiceInProcess2"],
    viewport: { width: 1280, height: 720 },
    env: { ...process.env, LD_PRELOAD: "libumockdev-preload.so.0", UMOCKDEV_DIR: bed },
    timeout: START_MILLISECONDS,
    ...options,
  });
  await context.pages()[0].goto(`${origin}/ready`, { timeout: START_MILLISECONDS }).catch((error) => {
    context.close().catch(() => {});
    throw error;
  });
  // Headless Chromium has no chooser. All else is the browser's own Web Serial.
  await context.addInitScript(() => {
    if (navigator.serial) navigator.serial.requestPort = async () => (await navigator.serial.getPorts())[0];
  });
  const close = async () => {
    await context.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  return { context, portPath, close };
}

/**
 * A fresh profile. A kit is plugged in by linking `portPath` to its terminal.
 * If Chromium starts and never loads a page, no test has begun yet, so it is started again.
 */
export function launch(origin, options = {}) {
  return start(origin, options).catch(() => start(origin, options));
}
