import { HEADER_LENGTH, messageEnd } from "./backend.js";

/** Takes one or more whole messages, which lie between `start` and `end`. */
export type OnMessages = (bytes: Buffer, start: number, end: number) => void;

/** Cuts a socket's chunks at message boundaries. Only a message that spans chunks is copied, and only once. */
export function framer(onMessages: OnMessages): (chunk: Buffer) => void {
  /** Room for the unfinished message, or for its header while its length is unknown. */
  let partial: Buffer | undefined;
  let filled = 0;

  return function push(chunk) {
    let start = 0;
    while (partial) {
      const copied = chunk.copy(partial, filled, start);
      start += copied;
      filled += copied;
      if (filled < partial.length) return;
      const message = partial;
      const size = messageEnd(message, 0);
      partial = size > filled ? Buffer.allocUnsafe(size) : undefined;
      if (partial) message.copy(partial);
      else onMessages(message, 0, size);
    }

    let end = start;
    for (let next; end + HEADER_LENGTH <= chunk.length && (next = messageEnd(chunk, end)) <= chunk.length;) end = next;
    if (end > start) onMessages(chunk, start, end);
    if (end === chunk.length) return;
    partial = Buffer.allocUnsafe(HEADER_LENGTH);
    filled = 0;
    push(chunk.subarray(end));
  };
}
