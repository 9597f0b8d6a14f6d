export * from "./detect_dialect.ts";
export * from "./detector.ts";
export * from "./first_occurrence.ts";
export * from "./sniff.ts";
