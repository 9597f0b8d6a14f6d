import assert from "node:assert/strict";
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

export const DEVICES = [["desktop", 1100], ["phone", 360]];

export const textsOf = (page, selector) => page.locator(selector).allTextContents();

/** The name and the text of the file that an action downloads. */
export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return [download.suggestedFilename(), await Deno.readTextFile(await download.path())];
}

/** Checks that nothing sticks out sideways. `SCREENSHOTS` may name a folder for a picture. */
export async function checkLook(page, name) {
  const { width } = page.viewportSize();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  const folder = Deno.env.get("SCREENSHOTS");
  if (folder) await page.screenshot({ path: `${folder}/${name}.png`, fullPage: true });
}
