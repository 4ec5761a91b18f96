// Takes the pictures that the docs show, from the release build.
import { App } from "../tests/support/app.js";
import { launch } from "../tests/support/browser.js";
import { serve } from "../tests/support/server.js";

const site = await serve();
for (const [name, colorScheme, tab] of [["editor", "dark", "Draw"], ["chain", "light", "Chain"]]) {
  const profile = await launch(site.origin, { colorScheme });
  const app = await App.open(profile.context, site.url);
  if (tab === "Chain") await app.openExample("Two-key menu");
  await app.tab(tab);
  await app.page.waitForTimeout(300);
  await app.page.screenshot({ path: `docs/images/${name}.png` });
  await profile.close();
}
site.stop();
