import { createRequire } from "node:module";
import { Command, CommanderError, Option } from "commander";
import { redactMessage } from "../report/redact.js";
import { BAD_USAGE } from "./exit-code.js";
import type { GenerateFlags } from "./generate.js";

const { version } = createRequire(import.meta.url)("sqlmap/package.json") as { version: string };

/** Runs the command line, and gives its exit code. A command's code is loaded only when it runs. */
export async function runProgram(args: readonly string[]): Promise<number> {
  let exitCode = 0;
  const program = new Command("sqlmap")
    .description("Turns SQL on TypeScript declarations into DAOs that are checked against PostgreSQL.")
    .version(version, "-v, --version", "print the version")
    .addHelpText(
      "afterAll",
      "\nExit codes: 0 done, 1 errors, stale output or --strict warnings, 2 bad usage or config.",
    )
    .showHelpAfterError("Add --help to see the commands and options.")
    .configureOutput({ outputError: (text, write) => write(redactMessage(text)) })
    .exitOverride();
  withProjectOptions(program.command("generate"))
    .description("write x.sqlmap.ts beside each x.ts that declares a DAO or an @Entity")
    .addOption(new Option("--watch", "keep running, and generate again after each change").conflicts("check"))
    .option("--check", "write nothing; fail if any output is stale, missing or orphaned")
    .action(async (flags: GenerateFlags) => {
      exitCode = await (await import("./generate.js")).generateCommand(flags);
    });
  withProjectOptions(program.command("fix"))
    .description("add the return and parameter types that statements lack, then generate")
    .action(async (flags: GenerateFlags) => {
      exitCode = await (await import("./fix.js")).fixCommand(flags);
    });
  program
    .command("init")
    .description("add a config, a schema and an example DAO to this folder, overwriting nothing")
    .action(async () => {
      exitCode = await (await import("./init.js")).initCommand();
    });
  program
    .command("lsp")
    .description("serve an editor on standard input and output, by the Language Server Protocol")
    .option("--config <file>", "serve this project alone (default: the project of each open file)")
    .option("--stdio", "accepted, since editors pass it")
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(async ({ config }: { config?: string }) => (await import("./lsp.js")).lspCommand(config, version));
  try {
    await program.parseAsync(args, { from: "user" });
    return exitCode;
  } catch (thrown) {
    if (!(thrown instanceof CommanderError)) throw thrown;
    return thrown.exitCode === 0 ? 0 : BAD_USAGE;
  }
}

function withProjectOptions(command: Command): Command {
  return command
    .option("--strict", "fail on a warning too")
    .option("--no-strict", "let warnings pass, whatever the config says")
    .option("--config <file>", "the config file (default: sqlmap.config.ts, if there is one)")
    .option("--schema <path>", "an SQL file, glob or migration folder; may be repeated", collect)
    .option("--database <url>", "describe statements against this live database instead")
    .addOption(
      new Option("--format <format>", "how to print the result").choices(["pretty", "json"]).default("pretty"),
    );
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
