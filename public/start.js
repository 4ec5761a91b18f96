// A file of its own, because the Content-Security-Policy allows no inline script.
const notice = document.getElementById("loading");
try {
  const app = await import(new URL("keyflip-app.js", import.meta.url).href);
  await app.default();
  notice?.remove();
} catch (error) {
  notice?.replaceChildren(`Keyflip did not load (${error}). Check the connection, then reload the page.`);
}
export {};
