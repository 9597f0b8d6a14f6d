// Reads the file off the page's thread, keeps the result, and sends only what the page shows.
import { recordsFile, rejectedFile } from "./downloads.js";
import { readFile } from "./reading.js";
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
    const onOptions = (options) => send("options", options);
    const reading = await readFile(request, { signal, onProgress }, onOptions);
    signal.throwIfAborted();
    result = reading.result;
    send("result", summaryOf(reading));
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
