// Keeps one version of the site for use offline. The build puts FILES and VERSION in front of this.
/* global FILES, VERSION */

/** Other copies of the site may share this origin, and its caches. */
const PREFIX = `clusterfeed ${registration.scope} `;
const CACHE = PREFIX + VERSION;
const PATIENCE_MS = 3000;

async function install() {
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((file) => new Request(file, { cache: "no-cache" })));
  await skipWaiting();
}

async function activate() {
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await clients.claim();
}

/** The host's page comes first, so that a new version shows at the next visit. */
async function page(request) {
  const kept = await caches.match("./", { cacheName: CACHE });
  if (!kept) return fetch(request);
  const fresh = await fetch(request, { cache: "no-cache", signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => kept);
  return fresh.status < 400 ? fresh : kept;
}

/** All other files have their content's hash in their name. */
async function file(request) {
  return (await caches.match(request, { cacheName: CACHE })) ?? fetch(request);
}

addEventListener("install", (event) => event.waitUntil(install()));
addEventListener("activate", (event) => event.waitUntil(activate()));
addEventListener("fetch", (event) => {
  const path = event.request.url.split(/[?#]/)[0].slice(registration.scope.length);
  if (path === "" || path === "index.html") event.respondWith(page(event.request));
  else if (FILES.includes(path)) event.respondWith(file(event.request));
});
