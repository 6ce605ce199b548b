import { FormatError } from '../../../formats/text';
import { fieldsOf, isEntry, isSaved } from '../storage/format';
import { FORMAT, type Index, INDEX_PATH, VERSION, WORDING } from './format';

function isPart(value: unknown): boolean {
  const { path, size, crc32 } = fieldsOf(value);
  return typeof path === 'string' && typeof size === 'number' && typeof crc32 === 'number';
}

function hasParts(record: unknown): boolean {
  const { text, files } = fieldsOf(record);
  return isPart(text) && files instanceof Object && Object.values(files).every(isPart);
}

// Apart from their parts, the records are those of the browser's storage.
const isPatch = (record: unknown): boolean => hasParts(record) && isSaved({ ...fieldsOf(record), text: '' });
const isText = (record: unknown): boolean =>
  hasParts(record) && isEntry({ ...fieldsOf(record), id: '', text: '' });
const isListOf = (list: unknown, isItem: (item: unknown) => boolean): boolean =>
  Array.isArray(list) && list.every(isItem);

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

/** Throws FormatError. */
export function parseIndex(bytes: Uint8Array): Index {
  const index = parseJson(bytes);
  const { format, version, patches, history, editor } = fieldsOf(index);
  if (index !== undefined && format !== FORMAT)
    throw new FormatError(`This is not a backup of a library: Bowditch did not write its ${INDEX_PATH}.`);
  if (typeof version === 'number' && version > VERSION)
    throw new FormatError(
      'This backup was made by a newer Bowditch. Reload the page to update, then try again.',
    );
  const isWhole =
    isListOf(patches, isPatch) && isListOf(history, isText) && (editor === undefined || isText(editor));
  if (version !== VERSION || !isWhole)
    throw new FormatError(`“${INDEX_PATH}” in this backup is damaged. ${WORDING.ifDamaged}`);
  return index as Index;
}
