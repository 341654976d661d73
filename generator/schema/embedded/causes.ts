// The likely reasons why a schema that its own tool applies does not load.
import path from "node:path";
import type { Refusal } from "../engine.js";
import { placeholderName } from "../script/placeholders.js";
import type { Step } from "../script/step.js";
import { tokenAt } from "../script/tokens.js";
import { bundledExtensions, missingExtensionsIn } from "./extensions.js";
import { extensionWith } from "./implied-extensions.js";
import { useLiveDatabase } from "./passed-over.js";

export function likelyCause(step: Step, refusal: Refusal, steps: readonly Step[]): string {
  const placeholder = placeholderIn(step.sql, refusal);
  if (placeholder !== undefined) return placeholderRemedy(placeholder);
  const otherwise = `Otherwise, ${useLiveDatabase}`;
  if (refusal.code === "42601") return `Correct the syntax, or leave the file out of \`schema\`. ${otherwise}`;
  if (refusal.message.endsWith(" already exists"))
    return `Two files may define the same thing, such as a dump and its migrations. List only one set under \`schema\` in the config. ${otherwise}`;
  const missing = /^(?:function|procedure) (?:\S*\.)?(\S+?)\(|"(?:[^"]*\.)?([^"]*)".* does not exist/.exec(
    refusal.message,
  );
  if (!missing) return `If your server accepts the statement, ${useLiveDatabase}`;
  return `${whyMissing(missing.slice(1).join("").toLowerCase(), step, steps)} ${otherwise}`;
}

function placeholderRemedy(placeholder: string): string {
  const name = placeholderName(placeholder);
  return name === undefined
    ? `${placeholder} looks like a template that sqlmap cannot fill. Name a dump (pg_dump --schema-only) under \`schema\`, or ${useLiveDatabase}`
    : `${placeholder} looks like a placeholder. Give its value under \`placeholders\` in the config: { "${name}": "…" }.`;
}

function whyMissing(name: string, step: Step, steps: readonly Step[]): string {
  const schema = schemaHolding(name, steps.slice(0, steps.indexOf(step)));
  if (schema !== undefined && !step.sql.toLowerCase().replaceAll('"', "").includes(`.${name}`))
    return `An earlier statement creates "${name}" in the schema "${schema}". If your migrations run with that on their search path, say so in the config: "searchPath": ["${schema}", "public"].`;
  const later = steps.slice(steps.indexOf(step) + 1).find((each) => creates(each, name))?.location?.file;
  if (later !== undefined && later === step.location?.file)
    return `This file creates "${name}" further down. Move that statement up.`;
  if (later !== undefined) {
    const file = path.join(path.basename(path.dirname(later)), path.basename(later));
    return `A later file, ${file}, creates "${name}", so the order is likely wrong. List the files under \`schema\` in the config, in the order in which they apply.`;
  }
  const owner = extensionWith(name);
  const lacking = [...missingExtensionsIn(steps).keys()];
  if (owner !== undefined && !lacking.includes(owner) && !steps.some((each) => creates(each, owner))) {
    const does = bundledExtensions().has(owner) ? "" : ", which gives its types stand-ins";
    return `"${name}" likely belongs to an extension. Add "${owner}" to \`extensions\` in the config${does}.`;
  }
  const extension =
    lacking.length > 0
      ? `It may belong to the extension ${lacking.join(" or ")}, which the embedded database lacks, and this statement may shape a table.`
      : "If an extension has it, list that under `extensions` in the config.";
  return `"${name}" is missing here. If it is misspelt, correct it. ${extension} If something else creates it, add a file that does at the start of \`schema\`.`;
}

/** Reads the text, since a DO block may hold the definition. */
function schemaHolding(name: string, steps: readonly Step[]): string | undefined {
  const definition = /\bcreate\s+(?:\w+\s+){1,4}"?(\w+)"?\."?(\w+)/g;
  const all = steps.flatMap(({ sql }) => [...sql.toLowerCase().matchAll(definition)]);
  return all.findLast(([, schema, made]) => made === name && schema !== "public")?.[1];
}

function creates({ outline }: Step, name: string): boolean {
  const definition =
    /^create (?:\w+ )*?(?:table|view|type|domain|function|procedure|schema|sequence|index|extension) (?:if not exists )?(?:\S+ \. )?(\S+)| (?:add (?:column )?(?:if not exists )?|rename .*to )(\S+)/;
  return definition.exec(outline)?.slice(1).join("").replaceAll('"', "") === name;
}

/** One that the error names, or else one outside strings and comments where the syntax is wrong. */
function placeholderIn(sql: string, { code, message }: Refusal): string | undefined {
  const braced = String.raw`\$\{[^}]*\}|\{\{.*?\}\}`;
  const named = new RegExp(braced).exec(message)?.[0];
  if (named !== undefined || code !== "42601") return named;
  const here = new RegExp(String.raw`${braced}|(?<![\w\]]):['"]?[A-Za-z_]\w*['"]?`, "y");
  for (let at = 0; at < sql.length; at = tokenAt(sql, at).end) {
    here.lastIndex = at;
    const found = here.exec(sql)?.[0];
    if (found !== undefined) return found;
  }
  return new RegExp(braced).exec(sql)?.[0];
}
