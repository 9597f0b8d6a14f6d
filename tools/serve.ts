// Serves the bundled pages at / and /upload/, and the built library, on this computer only.
const ROOT = new URL("../", import.meta.url);
const FOLDERS = /^\/(?:dist|examples\/download|tests\/ship\/smoke)\/[\w/]+\.(html|css|js)$/;
const TYPES: Record<string, string> = { html: "text/html", css: "text/css", js: "text/javascript" };

export function serve(port: number, headers: Record<string, string> = {}) {
  return Deno.serve({ hostname: "127.0.0.1", port, onListen() {} }, async (request) => {
    const asked = new URL(request.url).pathname.replace(/\/$/, "/index.html");
    const pathname = /^(?:\/upload)?\/[^/]+$/.test(asked) ? `/dist/page${asked}` : asked;
    const type = TYPES[FOLDERS.exec(pathname)?.[1] ?? ""];
    const body = type && await Deno.readFile(new URL(`.${pathname}`, ROOT)).catch(() => undefined);
    if (!body) return new Response("not found", { status: 404 });
    return new Response(body, { headers: { ...headers, "content-type": type } });
  });
}

if (import.meta.main) {
  console.log(
    `http://127.0.0.1:${serve(Number(Deno.args[0] ?? 8000)).addr.port}/`,
  );
}
