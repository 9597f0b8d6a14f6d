import { chromium } from "playwright-core";
import { serve } from "../../tools/serve.ts";
import { outputOf } from "../processes.ts";

const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
  "--disable-gpu",
];

export function browserTest(name, path, headers, use) {
  Deno.test({ name, sanitizeOps: false, sanitizeResources: false }, async () => {
    const executablePath = (await outputOf(["sh", "-c", "command -v chromium"])).trim();
    const server = serve(0, headers);
    const browser = await chromium.launch({ executablePath, args: QUIET });
    try {
      const page = await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"] });
      await page.goto(`http://127.0.0.1:${server.addr.port}/${path}`);
      await use(page);
    } finally {
      await browser.close();
      await server.shutdown();
    }
  });
}
