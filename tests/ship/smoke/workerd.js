// The entry of `workerd test`, which runs it without opening any socket.
import * as lib from "@rowflow/csv";
import { runSmoke } from "./suite.js";

function mayEvaluate() {
  try {
    return new Function("return true")();
  } catch {
    return false;
  }
}

export default {
  async test() {
    console.log(`${(await runSmoke(lib, "portable")).length} passed, eval ${mayEvaluate()}`);
  },
};
