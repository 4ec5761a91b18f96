// Serves a build from a sub-path, as a static host would.
import { once } from "node:events";
import { createServer } from "node:http";
import sirv from "sirv";

const PATH = "/some/folder";

export async function serve(folder = process.env.KEYFLIP_DIST ?? "dist") {
  const files = sirv(folder, { dev: true });
  const server = createServer((request, response) => {
    if (request.url === "/ready") return response.writeHead(200, { "content-type": "text/html" }).end('<link rel="icon" href="data:,">');
    if (!request.url.startsWith(`${PATH}/`)) return response.writeHead(404).end();
    request.url = request.url.slice(PATH.length);
    files(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  return { origin, url: `${origin}${PATH}/`, stop };
}
