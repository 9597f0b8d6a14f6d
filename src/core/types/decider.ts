import { lazily } from "../../stream/helpers/lazily.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { finishSteps, type Steps } from "../../stream/helpers/steps.ts";
import { markOfFraction, otherMark } from "../cells/amounts.ts";
import type { Decimal } from "../dialect/dialect.ts";
import { positionIn } from "../rows/names.ts";
import { isByCell, type Typing } from "./column.ts";
import { toFormat } from "./column_type.ts";
import type { TypeConfig, TypeFacts } from "./config.ts";
import type { Conventions, Decision, Evidence, MarkHints, Proofs } from "./evidence.ts";
import { inferLossless, PLAIN_TEXT, refusedBy } from "./infer.ts";
import { countProofs, mayGroupByPoints, settleMarks } from "./marks.ts";
import { isByColumn } from "./options.ts";
import type { Key, Sample } from "./sample.ts";
import { TEXT } from "./spelling.ts";
import { type ColumnCells, countOf, MOST_ODD, Survey } from "./survey.ts";
import { TYPES } from "./type_table.ts";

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
  readonly #surveys = new Map<Key, Survey>();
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
    const { types } = this.#config;
    const proofs = this.#countProofs();
    if (proofs[","] === 0) return ".";
    const hasColumnTypes = typeof types === "object" || isByColumn(types);
    return hasColumnTypes && proofs["."] > 0 ? "." : ",";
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
    if (typing === "columns" && !this.#config.onIssue) return yield* this.#surveyUpToWord(key);
    if (isByColumn(typing) || hasSpelling(typing)) yield* this.#survey(key);
  }

  decide(key: Key): Decision {
    const typing = this.#typingOf(key);
    const { onIssue, guesser } = this.#config;
    if (!typing || typeof typing === "function") return PLAIN_TEXT;
    if (this.#withWords.has(key)) return PLAIN_TEXT;
    if (isByCell(typing)) return this.#decideByCell(key);
    if (typing === "auto") return guesser!.decide(this.#evidenceOf(key));
    if (typing === "columns") {
      const decision = inferLossless(this.#evidenceOf(key));
      if (decision !== PLAIN_TEXT || !onIssue) return decision;
      return { spelling: TEXT, remark: guesser?.explain(this.#evidenceOf(key)) };
    }
    const format = toFormat(typing)!;
    if (!hasSpelling(typing)) return { spelling: { ...format, policy: "given" } };
    return { spelling: TYPES[format.type].settle(format, "given", this.#evidenceOf(key)) };
  }

  /** How many cells of a column are not of the caller's type, whatever rows may follow. */
  countMisfits(key: Key): number {
    const { spelling } = this.decide(key);
    if (spelling.policy !== "given" || spelling.type === "string") return 0;
    return countOf(refusedBy(spelling, this.#evidenceOf(key)).filter(({ finding }) => !finding));
  }

  #decideByCell(key: Key): Decision {
    const { decimal, doubtsCells } = this.hints();
    // A stage in between may have written the numbers of a file with decimal commas anew.
    if (this.#sample.isRebuilt && decimal === "," && !this.#config.decimal) {
      const { amounts } = this.#surveyOf(key);
      const takesPoints = amounts.some(({ parts }) => markOfFraction(parts) === ".");
      return { spelling: { ...TEXT, takesPoints } };
    }
    if (!doubtsCells) return PLAIN_TEXT;
    const evidence = this.#evidenceOf(key);
    const amounts = evidence.survey.amounts.filter(({ parts }) =>
      parts.style === "plain" && parts.mark !== ","
    );
    return { spelling: { ...TEXT, ...settleMarks(amounts, evidence, "lossless") } };
  }

  #evidenceOf(key: Key): Evidence {
    return {
      ...this.hints(),
      name: typeof key === "string" ? key : "",
      survey: this.#surveyOf(key),
      conventions: this.conventions(),
      keepsMisfits: this.#config.onInvalid !== "throw",
      columns: this.#allColumns,
      proofs: () => this.#countProofs(),
      neighbour: () => Survey.probe(this.#sample.field(this.#fieldOf(key) + 1), this.#nulls),
      isQuotedAlone: () => this.#isQuotedAlone(this.#fieldOf(key)),
      isWholeFile: !this.#sample.isCut,
    };
  }

  /** The share of words with which a column can still be found to have a type. */
  get #mostOdd(): number {
    return this.#config.types === "columns" ? 0 : MOST_ODD;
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

  #surveyOf(key: Key): Survey {
    if (!this.#surveys.has(key)) finishSteps(this.#survey(key));
    return this.#surveys.get(key)!;
  }

  *#survey(key: Key): Steps {
    if (this.#surveys.has(key)) return;
    const cells = this.#cellsOf(key);
    const typing = this.#typingOf(key);
    const takesAny = isByCell(typing) || hasSpelling(typing);
    this.#surveys.set(key, yield* Survey.of(cells, this.#nulls, takesAny ? 1 : this.#mostOdd));
  }

  /** One word keeps a column from every lossless type. The rest only tells a listener why. */
  *#surveyUpToWord(key: Key): Steps {
    const cells = this.#cellsOf(key);
    if (cells.mayBeWrapped) return yield* this.#survey(key);
    const survey = yield* Survey.withoutWords(cells, this.#nulls);
    if (survey) this.#surveys.set(key, survey);
    else this.#withWords.add(key);
  }

  #cellsOf(key: Key): ColumnCells {
    return this.#sample.column(key, this.#names);
  }

  /** Columns that are not selected are evidence too. */
  readonly #allColumns = lazily(() => {
    const sample = this.#sample;
    const count = Math.min(sample.fieldCount, FIELDS_JUDGED);
    if (sample.hasAllFields) return times(count, (at) => this.#surveyOf(this.#names?.[at] ?? at));
    return times(
      count,
      (field) => finishSteps(Survey.of(sample.field(field), this.#nulls, this.#mostOdd)),
    );
  });

  #countProofs(): Proofs {
    return this.#proofs ??= countProofs(this.#allColumns());
  }
}

/** Whether this is a type of the caller's whose cells can be spelt in several ways. */
export function hasSpelling(typing: Typing): boolean {
  const name = typeof typing === "object" ? typing.type : typing;
  if (typeof name !== "string" || !Object.hasOwn(TYPES, name)) return false;
  const { reads } = TYPES[name as keyof typeof TYPES];
  return reads === "amounts" || reads === "dates";
}
