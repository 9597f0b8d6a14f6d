export { detectDialect } from "./detect_dialect.ts";
export type { Candidates, Detector } from "./detector.ts";
export { firstOccurrence } from "./first_occurrence.ts";
export type { DetectOptions } from "./options.ts";
export { sniff } from "./sniff.ts";
