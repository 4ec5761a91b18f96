// Every test gets a fresh profile, and fails on a panic, a policy violation or a request to elsewhere.
import { test as base, expect } from "@playwright/test";
import { App } from "./app.js";
import { launch } from "./browser.js";
import { plugIn } from "./kit.js";
import { serve } from "./server.js";

export { expect };

export const test = base.extend({
  browserOptions: [{}, { option: true }],
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  site: async ({}, use) => {
    const site = await serve();
    await use(site);
    site.stop();
  },
  profile: async ({ site, browserOptions }, use) => {
    const profile = await launch(site.origin, browserOptions);
    const faults = [];
    profile.context.on("weberror", (error) => faults.push(error.error().message));
    profile.context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    profile.context.on("request", (request) => request.url().includes(site.origin) || faults.push(request.url()));
    await use(profile);
    await profile.close();
    expect(faults).toEqual([]);
  },
  app: async ({ profile, site }, use) => use(await App.open(profile.context, site.url)),
  plugIn: async ({ profile }, use) => {
    const kits = [];
    await use(async (...options) => {
      kits.push(await plugIn(profile.portPath, ...options));
      return kits.at(-1);
    });
    await Promise.all(kits.map((kit) => kit.unplug()));
  },
});
