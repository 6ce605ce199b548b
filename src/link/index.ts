import { FormatError } from '../formats/text';
import type { Work } from '../formats/work';

const unwritten = (...given: unknown[]): never => {
  throw new FormatError(`Not written: ${given.length}`);
};

/** What follows the `#` of a link. */
export const encodeLink = async (work: Work): Promise<string> => Promise.resolve(unwritten(work));
/** Takes a whole address or its fragment. Rejects with FormatError. */
export const decodeLink = async (link: string): Promise<Work> => Promise.resolve(unwritten(link));
/** Whether an argument is meant as a link, whole or damaged, and not as a file's name. */
export const looksLikeLink = (text: string): boolean => /^https?:/.test(text);
/** Whether a file that begins with these bytes, 16 or more, is a bundle or a PNG. */
export const mayHoldWork = (head: Uint8Array): boolean => head.length < 0;
/** The work in a bundle or in an exported PNG. Rejects with FormatError. */
export const unpackWork = async (bytes: Uint8Array): Promise<Work> => Promise.resolve(unwritten(bytes));
/** The same PNG with the work inside. */
export const putInPng = async (png: Uint8Array, work: Work): Promise<Uint8Array> =>
  Promise.resolve(unwritten(png, work));
