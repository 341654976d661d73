import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { emitRuntimeFile } from "../output/runtime-file.js";
import type { ImportStyle, ModuleModel } from "../model/declarations.js";
import { RUNTIME_FILES, type RuntimeBundle, runtimeFileIn } from "../model/runtime-copy.js";
import type { CodeSettings } from "../model/settings.js";
import type { CompiledModule, ConfiguredFile } from "../run/analysis.js";

export const BUNDLE_FILE = fileURLToPath(new URL("../../runtime/bundle.json", import.meta.url));

let loading: Promise<RuntimeBundle> | undefined;

/** The built package has the bundle. A checkout makes it from the source. */
async function loadBundle(): Promise<RuntimeBundle> {
  if (!import.meta.url.endsWith(".ts")) return JSON.parse(readFileSync(BUNDLE_FILE, "utf8")) as RuntimeBundle;
  const script = new URL("../../scripts/bundle-runtime.js", import.meta.url).href;
  return ((await import(script)) as { bundleRuntime(): RuntimeBundle }).bundleRuntime();
}

export function runtimeFiles({ runtime }: CodeSettings): ConfiguredFile[] {
  return runtime === undefined
    ? []
    : RUNTIME_FILES.map((name) => ({ key: "runtime", file: runtimeFileIn(runtime, name) }));
}

/** The runtime, for the folder that the `runtime` key names. */
export class RuntimeCopy {
  readonly folder: string;
  readonly #bundle: RuntimeBundle;

  static async load(folder: string): Promise<RuntimeCopy> {
    return new RuntimeCopy(folder, await (loading ??= loadBundle()));
  }

  private constructor(folder: string, bundle: RuntimeBundle) {
    this.folder = folder;
    this.#bundle = bundle;
  }

  get values(): readonly string[] {
    return this.#bundle.values;
  }

  /** What the reader sees, whatever is on disk: the types alone. With pg's augmentation, every file would depend on them. */
  overlay(): Map<string, string> {
    return new Map(
      RUNTIME_FILES.map((name) => {
        const statements = name === "code" ? ["export {};"] : this.#bundle.files[name];
        const own = statements.filter((statement) => !/^declare module /m.test(statement));
        return [runtimeFileIn(this.folder, name), emitRuntimeFile(own, "js")];
      }),
    );
  }

  outputs(modules: readonly ModuleModel[]): CompiledModule[] {
    const style = sharedStyle(modules);
    return RUNTIME_FILES.map((name) => {
      const file = runtimeFileIn(this.folder, name);
      return { source: file, file, code: emitRuntimeFile(this.#bundle.files[name], style) };
    });
  }
}

/** The style that serves all of the modules. A .cts file may leave extensions out where the copy's .ts files may not. */
function sharedStyle(modules: readonly ModuleModel[]): ImportStyle {
  if (modules.some(({ importStyle }) => importStyle === "ts")) return "ts";
  const styles = modules.filter(({ file }) => !file.endsWith(".cts")).map(({ importStyle }) => importStyle);
  return styles.length > 0 && !styles.includes("js") ? "bare" : "js";
}
