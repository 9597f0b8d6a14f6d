// Counts the violations of the page's policy, first with `simd: false` and then with the defaults.
import { importCsv, stringify } from "../../../dist/mod.js";

let violations = 0;
document.addEventListener("securitypolicyviolation", () => violations++);

async function outcomeWith(options) {
  const { records } = await importCsv(`part,qty\n${"bolt,4\n".repeat(50_000)}`, options);
  const { length } = stringify(records);
  // A violation is told in a task of its own.
  await new Promise((wake) => setTimeout(wake, 200));
  return `${length} characters, ${violations > 0 ? "reported" : "unreported"}`;
}

document.body.textContent = `${await outcomeWith({ simd: false })}; ${await outcomeWith({})}`;
document.body.id = "done";
