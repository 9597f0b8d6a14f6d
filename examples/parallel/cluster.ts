// Adds up a column by group on a cluster: a BullMQ job for each split, and a parent job that joins
// their results. It starts and stops Redis, a file server and the workers, all on this computer.
// Usage: cluster.ts FILE GROUP AMOUNT
import { FlowProducer, Queue, QueueEvents } from "bullmq";
import { Redis } from "ioredis";
import { fileURLToPath } from "node:url";
import { planSplits } from "../../mod.ts";
import { answerRange, findFile, rangesOf } from "./http_file.ts";
import { optionsFor } from "./sums.ts";

const host = "127.0.0.1";

export class Cluster implements AsyncDisposable {
  readonly #port = freePort();
  readonly #processes: Deno.ChildProcess[] = [];

  static async start(workers: number): Promise<Cluster> {
    const cluster = new Cluster();
    const port = `${cluster.#port}`;
    const redis = cluster.#spawn("redis-server", ["--bind", host, "--port", port, "--save", ""]);
    await waitForText(redis.stdout, "Ready to accept connections");
    const script = fileURLToPath(new URL("queue_worker.ts", import.meta.url));
    while (workers-- > 0) cluster.#spawn(Deno.execPath(), ["run", "-A", script, port]);
    return cluster;
  }

  async sumByGroup(url: string, group: string, amount: string): Promise<[string, number][]> {
    const file = await findFile(url);
    const splits = await planSplits(rangesOf(file), { ...optionsFor(group, amount), parts: 8 });
    const settings = {
      connection: new Redis({ host, port: this.#port, maxRetriesPerRequest: null }),
    };
    const [flows, events] = [new FlowProducer(settings), new QueueEvents("totals", settings)];
    const queue = new Queue("splits", settings);
    const children = splits.map((split) => (
      {
        name: "sum",
        queueName: "splits",
        data: { file, split },
        // A part whose download breaks off is read again from its start.
        opts: { failParentOnFailure: true, attempts: 3, backoff: 200 },
      }
    ));
    try {
      await events.waitUntilReady();
      const { job } = await flows.add({ name: "join", queueName: "totals", children });
      return await job.waitUntilFinished(events);
    } catch (error) {
      // The parent knows only that a child has failed.
      const [failed] = await queue.getFailed(0, 0);
      throw failed ? new Error(failed.failedReason, { cause: error }) : error;
    } finally {
      await Promise.all([flows.close(), events.close(), queue.close()]);
      settings.connection.disconnect();
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const child of this.#processes.toReversed()) await child[Symbol.asyncDispose]();
  }

  #spawn(program: string, args: string[]): Deno.ChildProcess {
    const stdout = program === "redis-server" ? "piped" : "inherit";
    const child = new Deno.Command(program, { args, stdin: "null", stdout }).spawn();
    this.#processes.push(child);
    return child;
  }
}

function freePort(): number {
  using listener = Deno.listen({ hostname: host, port: 0 });
  return listener.addr.port;
}

async function waitForText(output: ReadableStream<Uint8Array>, wanted: string): Promise<void> {
  let text = "";
  for await (const chunk of output) {
    if ((text += new TextDecoder().decode(chunk)).includes(wanted)) return;
  }
  throw new Error(`Redis did not start:\n${text}`);
}

if (import.meta.main) {
  const [path = "examples/orders.csv", group = "paid", amount = "mass"] = Deno.args;
  await using server = Deno.serve(
    { hostname: host, port: 0, onListen() {} },
    (request) => answerRange(request, path),
  );
  await using cluster = await Cluster.start(2);
  const sums = await cluster.sumByGroup(`http://${host}:${server.addr.port}/`, group, amount);
  for (const [name, total] of sums) console.log(`${name}\t${total}`);
}
