// Serves one whole build from a cache. A new build is fetched beside it, and takes over only when
// no tab of the old one is left.

/** Filled in by scripts/finish-build.js. @type {{version: string, files: string[]}} */
const BUILD = { version: "", files: [] };

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Other copies of Keyflip may share the origin from other folders.
const PREFIX = `keyflip ${worker.registration.scope} `;
const CACHE = PREFIX + BUILD.version;

async function keepBuild() {
  const cache = await caches.open(CACHE);
  await cache.addAll(BUILD.files.map((name) => new Request(name, { cache: "no-cache" })));
}

async function dropOlderBuilds() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {Request} request */
async function answer(request) {
  const isFolder = request.url.split(/[?#]/)[0] === worker.registration.scope;
  const kept = await caches.match(isFolder ? "index.html" : request, { cacheName: CACHE, ignoreSearch: true });
  // Hosts that redirect index.html to the folder leave a response that a navigation would refuse.
  return kept?.redirected ? new Response(kept.body, kept) : (kept ?? fetch(request));
}

worker.addEventListener("install", (event) => event.waitUntil(keepBuild()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOlderBuilds()));
worker.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));
