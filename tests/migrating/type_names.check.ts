// The types that the changelog names take every value that those which they replace took.
import {
  csvCodec,
  type CsvOptions,
  importCsv,
  type ImportResult,
  type Issue,
  type LabelledChunk,
  parse,
  type ReadOptions,
  sniff,
  stringify,
  type WriteOptions,
} from "../../mod.ts";

type Order = { buyer: { name: string }; net: number };

const reading: ReadOptions = { ...sniff("a"), types: "auto", backslashes: "mysql" };
parse("a", reading);

const exact = { header: true, types: { net: "decimal" } } as const satisfies ReadOptions;
parse("net\n1", exact)[0]?.net satisfies string | null | undefined;

const writing: WriteOptions<Order> = { columns: ["buyer.name", { value: ({ net }) => net }] };
stringify([] as Order[], writing);

const both: CsvOptions<Order> = { ...writing, types: "auto" };
csvCodec(both);

const { issues, rejected }: ImportResult<unknown> = await importCsv("a");
const all: readonly Issue[] = [...issues, ...rejected.flatMap((row) => row.issues)];
all.map(({ problem }) => problem.length);

export const offsetOf = ({ offset }: LabelledChunk["notices"][number]): number => offset;

// @ts-expect-error: `types` is taken for the whole record
parse("a,b", { header: true, types: { a: "string" } })[0]?.b;
parse("a,b", { header: true, types: { a: "string" }, otherTypes: "string" })[0]?.b;

// @ts-expect-error: no order has it
stringify([] as Order[], { columns: ["note"] });
const columns: string[] = ["note"];
stringify([] as Order[], { columns });
