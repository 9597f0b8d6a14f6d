#!/usr/bin/env node
/**
 * The `rowflow` command. Run it with `--help`.
 *
 * @module
 */
import process from "node:process";
import { run } from "../runtime/commands/run.ts";

process.exitCode = await run(process.argv.slice(2));
