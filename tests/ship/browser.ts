import assert from "node:assert/strict";
import { chromium, firefox } from "playwright-core";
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

const pathTo = async (program) => (await outputOf(["sh", "-c", `command -v ${program}`])).trim();

/** Keeps Firefox from asking any server but the test's own. */
const OFFLINE = { "network.dns.disabled": true };

const BROWSERS = {
  async Chromium() {
    const browser = await chromium.launch({
      executablePath: await pathTo("chromium"),
      args: QUIET,
    });
    return [browser, { permissions: ["clipboard-read", "clipboard-write"] }];
  },
  // The channel is for a Firefox without Playwright's patches, which is driven by WebDriver BiDi.
  // Playwright 1.66 sends a command that Firefox ESR 153 lacks, so an earlier one is pinned.
  async Firefox(downloadsPath) {
    const executablePath = await pathTo("firefox-esr || command -v firefox");
    return [
      await firefox.launch({
        channel: "moz-firefox",
        executablePath,
        downloadsPath,
        firefoxUserPrefs: OFFLINE,
      }),
      {},
    ];
  },
};

/** Firefox does not tell Playwright of a download, so its file is looked for. */
const downloadFolders = new WeakMap();

export function browserTest(name, path, headers, use, kind = "Chromium") {
  Deno.test({ name, sanitizeOps: false, sanitizeResources: false }, async () => {
    const folder = await Deno.makeTempDir();
    const [browser, options] = await BROWSERS[kind](folder);
    const server = serve(0, headers);
    try {
      const page = await browser.newPage(options);
      if (kind === "Firefox") downloadFolders.set(page, folder);
      await page.goto(`http://127.0.0.1:${server.addr.port}/${path}`);
      await use(page);
    } finally {
      await browser.close();
      await server.shutdown();
      await Deno.remove(folder, { recursive: true });
    }
  });
}

export const DEVICES = [["desktop", 1100], ["phone", 360]];

export const textsOf = (page, selector) => page.locator(selector).allTextContents();

/** The name and the text of the file that an action downloads. */
export async function downloaded(page, act) {
  if (downloadFolders.has(page)) {
    return await act().then(() => takeFileIn(downloadFolders.get(page)));
  }
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return [download.suggestedFilename(), await Deno.readTextFile(await download.path())];
}

async function takeFileIn(folder) {
  for (let tries = 0; tries < 300; tries++) {
    await new Promise((resolve) => setTimeout(resolve, 100));
    const [file, partial] = await Array.fromAsync(Deno.readDir(folder));
    const text = file && !partial && !file.name.endsWith(".part") &&
      await Deno.readTextFile(`${folder}/${file.name}`);
    if (!text) continue;
    await Deno.remove(`${folder}/${file.name}`);
    return [file.name, text];
  }
  assert.fail("nothing was downloaded");
}

/** Checks that nothing sticks out sideways. `SCREENSHOTS` may name a folder for a picture. */
export async function checkLook(page, name) {
  const overflow = () =>
    document.documentElement.scrollWidth - document.documentElement.clientWidth;
  assert.equal(await page.evaluate(overflow), 0);
  const folder = Deno.env.get("SCREENSHOTS");
  if (folder) await page.screenshot({ path: `${folder}/${name}.png`, fullPage: true });
}
