import { expect, test } from 'vitest';
import { ildaEnd, ildaFrame } from '../../src/formats/ilda';

const floats = (...values: number[]) => Float32Array.from(values);
const ascii = (text: string) => [...Buffer.from(text, 'ascii')];

// Bytes as the specification lays them out, written down here and not computed.
test('a frame is the header and the records of format 5, field by field', () => {
  const samples = {
    x: floats(0, 1, -1, 0.5, 0.25),
    y: floats(0, -1, 1, 0, 0),
    brightness: floats(1, 1, 0.5, 0, 1),
    r: floats(1, 1, 1, 1, 0),
    g: floats(1, 0.2, 0, 1, 1),
    b: floats(1, 0, 0.4, 1, 0),
  };
  expect([...ildaFrame(samples, 258, 772)]).toEqual(
    [
      ascii('ILDA'), // 1 to 4
      [0, 0, 0], // 5 to 7: reserved
      [5], // 8: format code
      [0, 0, 0, 0, 0, 0, 0, 0], // 9 to 16: frame name
      ascii('Bowditch'), // 17 to 24: company name
      [0, 5], // 25, 26: records
      [1, 2], // 27, 28: frame number, from 0
      [3, 4], // 29, 30: frames in the sequence
      [0], // 31: projector
      [0], // 32: reserved
      // X, Y, status (bit 7 for the last point, bit 6 for blanking), blue, green, red.
      [0x00, 0x00, 0x00, 0x00, 0x40, 0, 0, 0],
      [0x7f, 0xff, 0x80, 0x01, 0x00, 0, 51, 255],
      [0x80, 0x01, 0x7f, 0xff, 0x00, 51, 0, 128],
      [0x40, 0x00, 0x00, 0x00, 0x40, 0, 0, 0],
      [0x20, 0x00, 0x00, 0x00, 0x80, 0, 255, 0],
    ].flat(),
  );
});

test('the file ends with a header of no records', () => {
  const end = Buffer.from(ildaEnd(772));
  expect([end.length, end.toString('ascii', 0, 4), end[7], end.readUInt16BE(24)]).toEqual([32, 'ILDA', 5, 0]);
  // The specification's range for the count of frames begins at 1, in every header.
  expect(end.readUInt16BE(28)).toBe(772);
});

test('a beam beyond the edge stops there, dark, and does not wrap round', () => {
  const frame = Buffer.from(
    ildaFrame({ x: floats(0, 0.5, 3, 0.5), y: floats(0, 0, -3, 0), brightness: floats(1, 1, 1, 1) }, 0, 1),
  );
  expect([...frame.subarray(44, 48)]).toEqual([0, 255, 255, 255]);
  expect([...frame.subarray(48, 56)]).toEqual([0x7f, 0xff, 0x80, 0x01, 0x40, 0, 0, 0]);
  expect(frame[60]).toBe(0xc0);
});

test('counts that sixteen bits cannot hold are refused', () => {
  const of = (count: number) => {
    const zeros = new Float32Array(count);
    return { x: zeros, y: zeros, brightness: zeros };
  };
  expect(ildaFrame(of(65_535), 65_534, 65_535)).toHaveLength(32 + 8 * 65_535);
  expect(() => ildaFrame(of(65_536), 0, 1)).toThrow('not 1 of 65536');
  expect(() => ildaFrame(of(0), 0, 1)).toThrow('not 1 of 0');
  expect(() => ildaFrame(of(1), 0, 65_536)).toThrow('not 65536 of 1');
});
