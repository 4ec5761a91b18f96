// Prints each figure beside its target, and exits with 1 if any is missed.
import { App } from "../support/app.js";
import { launch } from "../support/browser.js";
import { serve } from "../support/server.js";
import { measureCommand } from "./command.js";
import { measureLargeJobs } from "./large.js";
import { measurePage } from "./page.js";
import { measureWire } from "./wire.js";

const PARTS = { page: measurePage, large: measureLargeJobs, wire: measureWire, command: measureCommand };
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (wanted.some((name) => !(name in PARTS))) {
  console.error("usage: scripts/benchmark [page] [large] [wire] [command]");
  process.exit(2);
}

function report(name, value, unit, most = Infinity) {
  const verdict = most === Infinity ? "" : `at most ${most}: ${value <= most ? "met" : "MISSED"}`;
  console.log(`${name.padEnd(62)} ${value.toFixed(unit === "x" ? 3 : 1).padStart(8)} ${unit.padEnd(4)} ${verdict}`);
  if (!(value <= most)) process.exitCode = 1;
}

const site = await serve();

async function withApp(measure) {
  const profile = await launch(site.origin);
  try {
    await measure(await App.open(profile.context, site.url), profile);
  } finally {
    await profile.close();
  }
}

try {
  for (const name of wanted) await PARTS[name](withApp, report);
} finally {
  site.stop();
}
