import { unescape } from "node:querystring";
import { malformedUrl } from "./problems.js";

const urlParts = /^(?:postgres|postgresql|socket):\/\/(?:([^/?#]*)@)?([^/?#@]*)([^?#@]*)(?:\?([^#]*))?$/i;
const hostAndPort = /^(?:\[[^\]]*\]|[^:]*)(?::\d*)?$/;

/**
 * Every spelling of the passwords in a URL. Refuses one in which an unescaped character may have cut the password
 * short, because the rest of it would then be taken for a host or a database, and shown as one.
 */
export function passwordsIn(url: string): string[] {
  const parts = urlParts.exec(url);
  if (!parts || !hostAndPort.test(parts[2]!)) throw malformedUrl();
  const [, credentials = "", , , query = ""] = parts;
  const parameters = query.split("&");
  if (parameters.some((pair) => pair.includes("@") && !/^(?:user|\w*password)=/.test(pair))) throw malformedUrl();
  const written = [/:(.*)/s.exec(credentials), ...parameters.map((pair) => /^\w*password=(.*)/is.exec(pair))];
  return written
    .flatMap((match) => (match?.[1] ? [match[1]] : []))
    .flatMap((password) => [password, unescape(password), unescape(password.replaceAll("+", " "))]);
}

export function hide(passwords: readonly string[], text: string): string {
  return passwords
    .toSorted((a, b) => b.length - a.length)
    .reduce((hidden, password) => hidden.replaceAll(password, "***"), text);
}
