// ILDA files, written byte by byte from the specification and not by the project's own writer.

export const [BLANK, LAST] = [0x40, 0x80];

/** A header and its records. A record's coordinates take two bytes each, high first, and all that follows them one. */
export function section(format: number, records: number[][]) {
  const axes = [3, 2, 0, 0, 3, 2][format] ?? 0;
  const word = (value: number) => [(value >> 8) & 0xff, value & 0xff];
  return Buffer.concat([
    Buffer.from(`ILDA\0\0\0${String.fromCharCode(format)}a frame company `, 'latin1'),
    Buffer.from([...word(records.length), 0, 0, 0, 1, 0, 0]),
    Buffer.from(records.flatMap((record) => record.flatMap((value, i) => (i < axes ? word(value) : value)))),
  ]);
}

export const ildaOf = (...sections: Buffer[]) => Buffer.concat([...sections, section(0, [])]);

/** A white square in format 1. */
export const square = (half: number) =>
  section(1, [
    [half, half, BLANK, 0],
    [-half, half, 0, 56],
    [-half, -half, 0, 56],
    [half, -half, 0, 56],
    [half, half, LAST, 56],
  ]);

export const SHOW = ildaOf(square(10_000), square(20_000), square(30_000));
