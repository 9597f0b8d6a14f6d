// A worker of cluster.ts, in a process of its own: queue_worker.ts REDIS_PORT
import { UnrecoverableError, Worker } from "bullmq";
import { Redis } from "ioredis";
import { fetchStretch, LastingError } from "./http_file.ts";
import { join, sumByGroup } from "./sums.ts";

const settings = {
  connection: new Redis({
    host: "127.0.0.1",
    port: Number(Deno.args[0]),
    maxRetriesPerRequest: null,
  }),
  // The job of a worker that has died goes to another one after this long.
  lockDuration: 3000,
  stalledInterval: 1000,
};

new Worker("splits", async ({ data: { file, split: { start, end, options } } }) => {
  try {
    const { groups, totals } = await sumByGroup(await fetchStretch(file, start, end), options);
    return { groups, totals: [...totals] };
  } catch (error) {
    throw error instanceof LastingError ? new UnrecoverableError(error.message) : error;
  }
}, settings);

// BullMQ starts the parent job once all its children are done.
new Worker("totals", async (job) => join(Object.values(await job.getChildrenValues())), settings);
