export type WriteFacts = object;
