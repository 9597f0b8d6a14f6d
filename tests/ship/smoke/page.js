import * as lib from "../../../dist/mod.js";
import { runSmoke } from "./suite.js";

function mayGenerateCode() {
  try {
    return new Function("return true")();
  } catch {
    return false;
  }
}

const outcome = await runSmoke(lib, location.hash.slice(1)).then(({ length }) => length, String);
document.body.textContent = `${outcome} passed, eval ${mayGenerateCode()}`;
document.body.id = "done";
