export const VERSION = "0.4.0";

const SUMMARIES = new Map(Object.entries({
  sniff: "Print the dialect, the type of each column, and the tables",
  view: "Print the first rows as a table",
  stats: "Print each column's type, empty cells, minimum, maximum and mean",
  check: "Print each issue as file:line:column, and exit with 1 if there is any",
  convert: "Write CSV, JSON or JSON Lines in another format, or join CSV files by name",
  schema: "Print a TypeScript type, a Zod schema or a SQL table for the records",
}));

export const TAKE_SEVERAL: readonly string[] = ["check", "convert"];

/** The flags that only some commands take. */
export const OWN_FLAGS: readonly (readonly [commands: readonly string[], help: string])[] = [
  [["view"], "  -n, --rows N           How many rows (default 20)"],
  [["schema"], "      --as ts | zod | sql   What to print (default: ts)"],
  [["sniff", "stats"], "      --json             Prints JSON"],
  [
    ["check", "convert"],
    "      --allow CODE,CODE  Lets these kinds of issue pass, such as title_skipped",
  ],
  [
    ["convert"],
    `  -o, --output FILE      Appears only when complete; gzipped if it ends in .gz
  -t, --to FORMAT        csv, tsv, excel, json or jsonl (default: by the output's name, or csv)
      --types            Gives each column a type, rather than text
      --nest             Makes nested JSON of dotted keys
      --keep-form        Writes the input's delimiter, quotes, line ends and encoding
      --out-delimiter TEXT
      --out-newline lf | crlf | cr
      --out-encoding LABEL
      --out-decimal . | ,
      --out-date-format PATTERN   Such as dd.MM.yyyy`,
  ],
  [
    ["view", "stats", "convert"],
    `      --from FORMAT      csv, json or jsonl (default: by the input's name, or csv)
      --flatten          Gives nested JSON dotted keys, such as buyer.name`,
  ],
  [
    ["sniff", "view", "stats", "convert"],
    "      --auto             Finds the table, and reads money, percentages and dates as a person would",
  ],
];

const READING = `Reading (detected unless given):
  -d, --delimiter TEXT   "tab" or \\t for a tab
      --quote TEXT       "none" if quotes are plain text
      --escape TEXT      Escapes a quote inside quotes
      --dump postgresql | mysql   The input is a dump of that database
      --comment TEXT     Skips lines that start with it
      --encoding LABEL   Such as utf-8 or windows-1252
      --decimal . | ,
      --date-order dmy | mdy | ymd
      --first-year YEAR  Starts the hundred years that two digits can mean (default: 1969)
      --locale TAG       Such as de-DE; settles the decimal mark and date order that are open
      --time-zone ZONE   Such as Europe/Berlin, for times that have no zone
      --null TEXT        Means no value, such as NA; may be repeated
      --skip-rows N      Records above the table, or "auto"
      --table N | all    Reads only that table, from 0, without its title, totals and notes
      --header-rows N    Joins this many rows to one header
      --skip-footer N    Leaves out the last rows
      --header, --no-header
      --trim, --no-trim
      --select A,B       Keeps these columns: by name, or else by position from 1
      --strict           Stops at the first fault
      --repair           Mends rows that do not fit
      --max-record-size N, --max-columns N`;

const INPUT = "Reads FILE, or else standard input. Either may be gzipped.";

/** The help of one command, or of all if it is none. */
export function helpFor(command: string): string {
  const summary = SUMMARIES.get(command);
  const own = OWN_FLAGS.filter(([commands]) => commands.includes(command));
  const paragraphs = summary
    ? [
      `Usage: rowflow ${command} [FILE${TAKE_SEVERAL.includes(command) ? "..." : ""}] [OPTIONS]`,
      `${summary}.\n${INPUT}`,
      ["Options:", ...own.map(([, help]) => help)].join("\n"),
      READING,
    ]
    : [
      "Usage: rowflow COMMAND [FILE] [OPTIONS]",
      `${INPUT}\nFor the options of one command alone, run rowflow COMMAND --help.`,
      ["Commands:", ...Array.from(SUMMARIES, ([name, text]) => `  ${name.padEnd(11)}${text}`)].join(
        "\n",
      ),
      READING,
      ...OWN_FLAGS.map(([commands, help]) => `${commands.join(", ")}:\n${help}`),
      "  -h, --help, --version",
    ];
  return `${paragraphs.join("\n\n")}\n`;
}
