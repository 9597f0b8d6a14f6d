// Reads the file off the page's thread, keeps the result, and sends only what the page shows.
import { importCsv } from "../../mod.ts";
import { recordsFile, rejectedFile } from "./downloads.js";
import { offersFor, optionsFor } from "./reading.js";
import { summaryOf } from "./summary.js";

let running;
let result;

/** A reading that is started again gives up what it was doing. */
async function read(request, send) {
  running?.abort();
  const { signal } = running = new AbortController();
  result = undefined;
  try {
    const onProgress = ({ fraction }) => send("progress", fraction);
    const options = optionsFor(request);
    send("options", options);
    const found = await importCsv(request.file, { ...options, signal, onProgress });
    signal.throwIfAborted();
    result = found;
    send("result", summaryOf(result, options, offersFor(result, options)));
  } catch (error) {
    if (!signal.aborted) {
      send("failure", { code: error.code, problem: error.problem ?? error.message });
    }
  }
}

/** It has its own hold on the result, so another file may be opened meanwhile. */
async function save({ kind }, send) {
  try {
    const write = kind === "records" ? recordsFile : rejectedFile;
    send("file", await write(result, (fraction) => send("progress", fraction)));
  } catch (error) {
    send("failure", error.message);
  }
}

self.onmessage = ({ data }) => {
  const { task, id } = data;
  const send = (kind, value) => postMessage({ task, id, kind, value });
  if (task === "read") read(data, send);
  else save(data, send);
};
