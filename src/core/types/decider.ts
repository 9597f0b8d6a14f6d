// Decides how each column is read.
import { finishSteps, lazily, type Steps, times } from "../../stream/helpers/basics.ts";
import {
  isTwoWay,
  isWhole,
  markOfFraction,
  otherMark,
  ownMark,
  plainSpelling,
  WRAPPED,
} from "../cells/amounts.ts";
import { isInRange, SAFE_DIGITS } from "../cells/text.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { IssueDetails } from "../issues/issues.ts";
import { positionIn } from "../rows/shape.ts";
import {
  countProofs,
  LEAST_PROOFS,
  LIKE_CHOICES,
  mayGroupByPoints,
  settleMarks,
} from "./amount_type.ts";
import {
  type ColumnCells,
  ColumnStats,
  type Conventions,
  countOf,
  type Decision,
  type Evidence,
  type Group,
  isWords,
  type MarkHints,
  MOST_ODD,
  type Proofs,
  wordsOfName,
} from "./column_stats.ts";
import {
  isByCell,
  isByColumn,
  isRefused,
  otherTyping,
  type Policy,
  type Spelling,
  TEXT,
  toFormat,
  TYPE_ERROR,
  type TypeName,
  type Typing,
  ValueWithIssue,
} from "./column_type.ts";
import { dependsOnDay } from "./date_type.ts";
import {
  type Key,
  outcomeOfMisguess,
  type Sample,
  type TypeConfig,
  type TypeFacts,
} from "./sample.ts";
import { parserOf, TYPES } from "./type_table.ts";
import { asType, OPEN_MARK, OPEN_ZONE } from "./value_issues.ts";

// `types: "columns"`, and what `"auto"` shares with it.

export const PLAIN_TEXT: Decision = { spelling: TEXT };

/** Cells that a spelling does not read. Those with an issue are in doubt, and the others no values. */
export interface Refused extends Group {
  readonly details: IssueDetails | undefined;
}

/** The spelling that a column would have as a type, and the cells that this would refuse. */
export function tryType(
  type: TypeName,
  policy: Policy,
  evidence: Evidence,
): [Spelling, Refused[]] {
  const spelling = TYPES[type].settle({ type }, policy, evidence);
  return [spelling, refusedBy(spelling, evidence)];
}

function refusedBy(spelling: Spelling, { stats, conventions }: Evidence): Refused[] {
  const parse = parserOf(spelling, conventions);
  const refused: Refused[] = [];
  const { groups } = dependsOnDay(spelling) ? stats.byDay() : stats;
  for (const group of groups) {
    // Only the caller's type may read what the grammar takes for words.
    const result = isWords(group) && spelling.policy !== "given" ? TYPE_ERROR : parse(group.text);
    const details = result instanceof ValueWithIssue ? result.details : undefined;
    if (isRefused(result)) refused.push({ ...group, details });
  }
  return refused;
}

/** Whether a cell has several readings, between which an option would settle. */
function leavesOpen(details: IssueDetails | undefined): boolean {
  return details === OPEN_MARK || details === OPEN_ZONE;
}

/** A column that stays text, with the reason to be told at a cell. */
export function staysText(text: string, details: IssueDetails): Decision {
  const code = leavesOpen(details) ? "ambiguous" : "untyped_column";
  return {
    spelling: TEXT,
    columnIssue: { text, details: { ...details, code, outcome: "column text" } },
  };
}

/** The decision for a column that has no value, or that Excel has wrapped. */
export function decideAtOnce(stats: ColumnStats): Decision | undefined {
  if (stats.words.some(({ text }) => WRAPPED.test(text))) {
    return { spelling: { ...TEXT, isWrapped: true } };
  }
  const isUnseen = stats.groups.length === stats.placeholders.length;
  return isUnseen ? { spelling: { ...TEXT, isUnseen } } : undefined;
}

/** The type that most of a column's cells have the look of. */
export function likeliestType(stats: ColumnStats): TypeName | undefined {
  const { amounts, dates, truths } = stats;
  const half = stats.valueCount / 2;
  if (countOf(dates) > half) return "date";
  if (countOf(truths) > half) return "boolean";
  if (countOf(amounts) <= half) return undefined;
  if (amounts.some(({ parts }) => parts.unit === "%")) return "percent";
  const isTooLarge = amounts.some(({ parts }) =>
    parts.whole.length > SAFE_DIGITS && !isInRange(Number(plainSpelling(parts, undefined)), parts)
  );
  const areWhole = amounts.every(({ parts }) => (isWhole(parts) || isTwoWay(parts)) && !parts.unit);
  return isTooLarge && areWhole ? "bigint" : "number";
}

/** The type that reads all of a column's cells without loss. */
function inferLossless(evidence: Evidence): Decision {
  const { stats } = evidence;
  const known = decideAtOnce(stats);
  if (known) return known;
  const type = stats.words.length > 0 ? undefined : likeliestType(stats);
  if (!type) return PLAIN_TEXT;
  const [spelling, refused] = tryType(type, "lossless", evidence);
  const [first] = refused;
  if (!first) {
    const other = type === "number" ? mistakenForAmounts(spelling, evidence) : undefined;
    return other ?? { spelling };
  }
  const isOnlyOpen = leavesOpen(first.details) &&
    refused.every(({ details }) => details === first.details);
  return isOnlyOpen ? staysText(first.text, first.details!) : PLAIN_TEXT;
}

/** The decision for a column whose cells all read as amounts, but are something else. */
export function mistakenForAmounts(spelling: Spelling, evidence: Evidence): Decision | undefined {
  if (areGroupedCodes(evidence.stats)) return PLAIN_TEXT;
  return asQuotedText(evidence) ?? asVersions(evidence) ?? asChoices(spelling, evidence);
}

/** For `"3214.10",12.5`: a program that quotes only its text has said that these digits are text. */
function asQuotedText({ stats: { amounts }, isQuotedAlone }: Evidence): Decision | undefined {
  // A comma may be the reason for the quotes, and a program's own numbers have no unit.
  const arePlain = amounts.every(({ parts }) => parts.style === "plain" && parts.mark !== ",");
  if (!arePlain || !isQuotedAlone()) return undefined;
  return staysText(amounts[0]!.text, {
    code: "untyped_column",
    severity: "info",
    cause: "is in quotes, as the file's other numbers are not",
    advice: [asType("number", "if it is one")],
  });
}

/** For `123 456 789` and `987 654 321`, which are all as long. */
function areGroupedCodes({ amounts }: ColumnStats): boolean {
  return amounts.every(({ text, parts }) =>
    parts.thousands === " " && /^[\d\s]+$/.test(text) && text.length === amounts[0]!.text.length
  );
}

const VERSION_NAME = /version|firmware|\b(?:ver|release|revision|build)\b/;

/** For `1.10`, under a name that speaks of versions or beside `1.1`. */
function asVersions(evidence: Evidence): Decision | undefined {
  const { stats } = evidence;
  const padded = stats.amounts.find(({ parts }) => parts.fraction.endsWith("0"));
  if (!padded || !stats.amounts.every(({ text }) => /^\d+(?:\.\d+)?$/.test(text))) return;
  const details: IssueDetails = {
    code: "untyped_column",
    cause: "may be a version, whose last zero a number would drop",
    advice: [asType("number", "if it is none")],
  };
  if (VERSION_NAME.test(wordsOfName(evidence))) {
    return staysText(padded.text, { ...details, severity: "info" });
  }
  const places = new Set(stats.amounts.map(({ parts }) => parts.fraction.length));
  if (!places.has(1) || padded.parts.fraction.length > 2) return undefined;
  const tenth = tenthBesideFirst(stats);
  return tenth === undefined ? undefined : staysText(tenth, details);
}

/** Finds `1.10` in a column that has `1.1`, unless `1.05` or `1.50` shows that those are fractions. */
function tenthBesideFirst(stats: ColumnStats): string | undefined {
  const seen = new Set<string>();
  const hasFraction = stats.some((text) => {
    if (/\.10?$/.test(text)) seen.add(text);
    return /\.(?:0\d|[3-9]0|\d{3,})$/.test(text);
  });
  return hasFraction ? undefined : [...seen].find((text) => seen.has(text.slice(0, -1)));
}

/** For `"1,3"` and `"2,5"`, in a file whose other columns have decimal points. */
function asChoices(spelling: Spelling, evidence: Evidence): Decision | undefined {
  const { stats, isDecimalGiven, hasSemicolons, proofs } = evidence;
  const listed = stats.amounts.filter(({ parts }) => ownMark(parts) === ",");
  const mayBeChoices = listed.every(({ text }) => LIKE_CHOICES.test(text)) &&
    listed.some(({ parts }) => parts.fraction.length === 1);
  const hasPoints = stats.amounts.some(({ parts }) => ownMark(parts) === ".");
  if (!mayBeChoices || hasPoints || isDecimalGiven) return undefined;
  const hasOtherCommas = proofs()[","] > 2 * countOf(listed);
  if (hasOtherCommas || proofs()["."] < LEAST_PROOFS) return undefined;
  const { text } = listed[0]!;
  const details: IssueDetails = {
    code: "ambiguous",
    cause: "may be a list, as other columns have decimal points",
    advice: [asType("number", "if it is none")],
  };
  // Between semicolons, a decimal comma is still the likelier.
  return hasSemicolons ? { spelling, columnIssue: { text, details } } : staysText(text, details);
}

/** Further columns add no proof of a decimal mark or an order, only time. */
const FIELDS_JUDGED = 1000;

/** What has been settled about a file's numbers before a sample is looked at. */
export type SettledMarks = Pick<TypeFacts, "hints" | "proofs">;

/** Decides how each column is read, from a sample and the caller's options. */
export class Decider {
  readonly #config: TypeConfig;
  readonly #marks: SettledMarks | undefined;
  readonly #sample: Sample;
  readonly #names: readonly string[] | undefined;
  readonly #typingOf: (key: Key) => Typing;
  readonly #nulls: ReadonlySet<string>;
  readonly #statsByKey = new Map<Key, ColumnStats>();
  /** The columns in which a word has settled all that is asked. */
  readonly #withWords = new Set<Key>();
  #proofs: Proofs | undefined;

  /** `names` are those of the first row, or those that a header above arrays gives. */
  constructor(
    config: TypeConfig,
    marks: SettledMarks | undefined,
    sample: Sample,
    names: readonly string[] | undefined,
    typingOf: (key: Key) => Typing,
  ) {
    this.#config = config;
    this.#marks = marks;
    this.#sample = sample;
    this.#names = names;
    this.#typingOf = typingOf;
    this.#nulls = new Set(config.nullValues);
    this.#proofs = marks?.proofs;
  }

  /** Those that have been counted, for the later parts of a file. */
  get proofs(): Proofs | undefined {
    return this.#proofs;
  }

  readonly hints: () => MarkHints = lazily(() => {
    if (this.#marks) return this.#marks.hints;
    const { syntax } = this.#sample;
    const given = this.#config.decimal ?? this.#localMark();
    return {
      decimal: given ?? syntax?.decimal ?? this.#markByProofs(),
      isDecimalGiven: given !== undefined,
      hasSemicolons: syntax?.delimiter === ";",
      hasCommas: (syntax?.delimiter ?? ",") === ",",
      expectsPoints: this.#config.expectsPoints === true,
      doubtsCells: mayGroupByPoints(syntax, { decimal: given }),
    };
  });

  /** The locale's mark holds unless the file proves the other one. */
  #localMark(): Decimal | undefined {
    const mark = this.#config.region?.decimal;
    return mark && this.#countProofs()[otherMark(mark)] === 0 ? mark : undefined;
  }

  /** For rows of no known file. Where both marks are proven, each column can still take its own. */
  #markByProofs(): Decimal {
    const proofs = this.#countProofs();
    if (proofs[","] === 0) return ".";
    const isCellByCell = isByCell(otherTyping(this.#config));
    return !isCellByCell && proofs["."] > 0 ? "." : ",";
  }

  readonly conventions: () => Conventions = lazily(() => {
    const { dateOrder, firstYear, emptyValue, region, guesser } = this.#config;
    return {
      decimal: this.hints().decimal,
      dateOrder,
      firstYear,
      nulls: this.#nulls,
      region,
      guesser,
      empty: "emptyValue" in this.#config ? { value: emptyValue } : undefined,
    };
  });

  /** Does the long work for a column in steps, so that `decide` need not do it at once. */
  *prepare(key: Key): Steps {
    const typing = this.#typingOf(key);
    if (typing === "columns" && !this.#config.onIssue) return yield* this.#gatherUpToWord(key);
    if (isByColumn(typing) || hasSpelling(typing)) yield* this.#gather(key);
  }

  decide(key: Key): Decision {
    const decision = this.#decisionOn(key);
    const { spelling } = decision;
    if (TYPES[spelling.type].reads === "amounts") {
      this.#config.onAmounts?.(key, spelling, this.#evidenceOf(key));
    }
    return decision;
  }

  #decisionOn(key: Key): Decision {
    const typing = this.#typingOf(key);
    const { onIssue, guesser } = this.#config;
    if (!typing || typeof typing === "function") return PLAIN_TEXT;
    const recalled = this.#config.recall?.(this.#fieldOf(key), typing, () => this.#evidenceOf(key));
    if (recalled) return recalled;
    if (this.#withWords.has(key)) return PLAIN_TEXT;
    if (isByCell(typing)) return this.#decideByCell(key);
    if (typing === "auto") return guesser!.decide(this.#evidenceOf(key));
    if (typing === "columns") {
      const decision = inferLossless(this.#evidenceOf(key));
      if (decision !== PLAIN_TEXT || !onIssue) return decision;
      return { spelling: TEXT, columnIssue: guesser?.explain(this.#evidenceOf(key)) };
    }
    const format = toFormat(typing)!;
    if (!hasSpelling(typing)) return { spelling: { ...format, policy: "given" } };
    return { spelling: TYPES[format.type].settle(format, "given", this.#evidenceOf(key)) };
  }

  /** How many cells of a column are not of the caller's type, whatever rows may follow. */
  countTypeErrors(key: Key): number {
    const { spelling } = this.#decisionOn(key);
    if (spelling.policy !== "given" || spelling.type === "string") return 0;
    return countOf(refusedBy(spelling, this.#evidenceOf(key)).filter(({ details }) => !details));
  }

  #decideByCell(key: Key): Decision {
    const { decimal, doubtsCells } = this.hints();
    // A stage in between may have written the numbers of a file with decimal commas anew.
    if (this.#sample.isRebuilt && decimal === "," && !this.#config.decimal) {
      const { amounts } = this.#statsOf(key);
      const takesPoints = amounts.some(({ parts }) => markOfFraction(parts) === ".");
      return { spelling: { ...TEXT, takesPoints } };
    }
    if (!doubtsCells) return PLAIN_TEXT;
    const evidence = this.#evidenceOf(key);
    const amounts = evidence.stats.amounts.filter(({ parts }) =>
      parts.style === "plain" && parts.mark !== ","
    );
    return { spelling: { ...TEXT, ...settleMarks(amounts, evidence, "lossless") } };
  }

  #evidenceOf(key: Key): Evidence {
    return {
      ...this.hints(),
      name: typeof key === "string" ? key : "",
      stats: this.#statsOf(key),
      conventions: this.conventions(),
      onMisguess: outcomeOfMisguess(this.#config),
      columns: this.#allColumns,
      proofs: () => this.#countProofs(),
      neighbour: () => ColumnStats.probe(this.#sample.field(this.#fieldOf(key) + 1), this.#nulls),
      isQuotedAlone: () => this.#isQuotedAlone(this.#fieldOf(key)),
      isWholeFile: !this.#sample.isCut,
    };
  }

  /** The share of words with which a column can still be found to have a type. */
  get #mostOdd(): number {
    return otherTyping(this.#config) === "columns" ? 0 : MOST_ODD;
  }

  #fieldOf(key: Key): number {
    return this.#sample.fieldAt(typeof key === "number" ? key : positionIn(this.#names ?? [], key));
  }

  /** The fields of numbers that are all in quotes. There are none if most such fields are. */
  readonly #quotedAlone = lazily(() => {
    const numeric = this.#allColumns().flatMap(({ amounts, valueCount }, field) =>
      amounts.length > 0 && countOf(amounts) === valueCount ? [field] : []
    );
    const quoted = numeric.filter((field) => this.#sample.isQuoted(field));
    return 2 * quoted.length <= numeric.length ? quoted : [];
  });

  #isQuotedAlone(field: number): boolean {
    // Most columns show a cell without quotes at once, which spares a look at the others.
    return this.#sample.isQuoted(field) && this.#quotedAlone().includes(field);
  }

  #statsOf(key: Key): ColumnStats {
    if (!this.#statsByKey.has(key)) finishSteps(this.#gather(key));
    return this.#statsByKey.get(key)!;
  }

  *#gather(key: Key): Steps {
    if (this.#statsByKey.has(key)) return;
    const cells = this.#cellsOf(key);
    const typing = this.#typingOf(key);
    const takesAny = isByCell(typing) || hasSpelling(typing);
    this.#statsByKey.set(
      key,
      yield* ColumnStats.of(cells, this.#nulls, takesAny ? 1 : this.#mostOdd),
    );
  }

  /** One word keeps a column from every lossless type. The rest only tells a listener why. */
  *#gatherUpToWord(key: Key): Steps {
    const cells = this.#cellsOf(key);
    if (cells.mayBeWrapped) return yield* this.#gather(key);
    const stats = yield* ColumnStats.withoutWords(cells, this.#nulls);
    if (stats) this.#statsByKey.set(key, stats);
    else this.#withWords.add(key);
  }

  #cellsOf(key: Key): ColumnCells {
    return this.#sample.column(key, this.#names);
  }

  /** Columns that are not selected are evidence too. */
  readonly #allColumns = lazily(() => {
    const sample = this.#sample;
    const count = Math.min(sample.fieldCount, FIELDS_JUDGED);
    if (sample.hasAllFields) return times(count, (at) => this.#statsOf(this.#names?.[at] ?? at));
    return times(
      count,
      (field) => finishSteps(ColumnStats.of(sample.field(field), this.#nulls, this.#mostOdd)),
    );
  });

  #countProofs(): Proofs {
    return this.#proofs ??= countProofs(this.#allColumns());
  }
}

/** Whether this is a type of the caller's whose cells can be spelt in several ways. */
export function hasSpelling(typing: Typing): boolean {
  const { reads } = TYPES[toFormat(typing)?.type ?? "string"];
  return reads === "amounts" || reads === "dates";
}
