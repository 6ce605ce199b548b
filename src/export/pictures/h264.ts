// Marks an H.264 stream as limited-range BT.709, by rewriting its sequence parameter sets (SPS).
// The syntax is that of ITU-T H.264, 7.3.2.1.1 and E.1.1, and the comments give its names for the fields.

const SPS_TYPE = 7;
/** Profiles whose SPS gives a chroma format, bit depths and scaling lists. */
const HIGH_PROFILES = [44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244];
/** Present; of no particular video format; limited range; described; primaries, transfer and matrix all 1. */
const SIGNAL_TYPE = ['1', '101', '0', '1', '00000001'.repeat(3)].join('');

/** Reads a string of ones and zeros. */
class BitReader {
  position = 0;

  constructor(private readonly bits: string) {}

  read(count: number): number {
    if (this.position + count > this.bits.length) throw new Error('The video encoder’s header is cut short.');
    return parseInt(this.bits.slice(this.position, (this.position += count)), 2);
  }

  /** An unsigned Exp-Golomb code (9.1). A signed one has the same length. */
  code(): number {
    let zeros = 0;
    while (this.read(1) === 0) zeros++;
    return 2 ** zeros - 1 + (zeros && this.read(zeros));
  }

  skipCodes(count: number): void {
    for (let i = 0; i < count; i++) this.code();
  }
}

function skipScalingList(reader: BitReader, size: number): void {
  for (let i = 0, scale = 8; i < size && scale !== 0; i++) {
    const code = reader.code();
    scale = (scale + (code % 2 ? (code + 1) / 2 : -code / 2)) & 0xff;
  }
}

/** Reads up to the flag that says whether there is video usability information (VUI). */
function skipToUsability(reader: BitReader): void {
  reader.read(8); // The unit's header
  const profile = reader.read(8);
  reader.read(16); // Constraints, level_idc
  reader.code(); // seq_parameter_set_id
  if (HIGH_PROFILES.includes(profile)) {
    const fullChroma = reader.code() === 3;
    if (fullChroma) reader.read(1); // separate_colour_plane_flag
    reader.skipCodes(2); // Bit depths
    reader.read(1); // qpprime_y_zero_transform_bypass_flag
    const lists = reader.read(1) ? (fullChroma ? 12 : 8) : 0;
    for (let list = 0; list < lists; list++) if (reader.read(1)) skipScalingList(reader, list < 6 ? 16 : 64);
  }
  reader.code(); // log2_max_frame_num_minus4
  const orderType = reader.code();
  if (orderType === 0) reader.code(); // log2_max_pic_order_cnt_lsb_minus4
  if (orderType === 1) {
    reader.read(1); // delta_pic_order_always_zero_flag
    reader.skipCodes(2); // Two offsets
    reader.skipCodes(reader.code()); // offset_for_ref_frame
  }
  reader.code(); // max_num_ref_frames
  reader.read(1); // gaps_in_frame_num_value_allowed_flag
  reader.skipCodes(2); // Width, height
  if (!reader.read(1)) reader.read(1); // frame_mbs_only_flag, mb_adaptive_frame_field_flag
  reader.read(1); // direct_8x8_inference_flag
  if (reader.read(1)) reader.skipCodes(4); // Cropping
}

function withSignalType(bits: string): string {
  const reader = new BitReader(bits);
  skipToUsability(reader);
  const flag = reader.position;
  // A VUI that says nothing else has two flags before the signal type, and six after.
  if (!reader.read(1)) return `${bits.slice(0, flag)}100${SIGNAL_TYPE}000000${bits.slice(flag + 1)}`;
  if (reader.read(1) && reader.read(8) === 255) reader.read(32); // Aspect ratio
  if (reader.read(1)) reader.read(1); // Overscan
  const start = reader.position;
  if (reader.read(1)) {
    reader.read(4); // video_format, video_full_range_flag
    if (reader.read(1)) reader.read(24); // Colour description
  }
  return bits.slice(0, start) + SIGNAL_TYPE + bits.slice(reader.position);
}

/** A unit has a 3 put in after two zero bytes wherever a byte below 4 would follow them (7.4.1). */
export function tagSps(unit: Uint8Array): Uint8Array {
  const payload = [...unit].filter((byte, i) => !(byte === 3 && unit[i - 1] === 0 && unit[i - 2] === 0));
  const bits = withSignalType(payload.map((byte) => byte.toString(2).padStart(8, '0')).join(''));
  const bytes: number[] = [];
  // It ends with a 1, and zeros to fill the byte.
  for (let at = 0; at <= bits.lastIndexOf('1'); at += 8) {
    const byte = parseInt(bits.slice(at, at + 8).padEnd(8, '0'), 2);
    if (byte < 4 && bytes.at(-1) === 0 && bytes.at(-2) === 0) bytes.push(3);
    bytes.push(byte);
  }
  return Uint8Array.from(bytes);
}

/** Tags any SPS among the first `count` units from `start` on, each of which follows its big-endian length. */
function tagUnits(bytes: Uint8Array, start: number, lengthSize: number, count: number): Uint8Array {
  for (let at = start; count > 0 && at < bytes.length; count--) {
    const body = at + lengthSize;
    let length = bytes.subarray(at, body).reduce((sum, byte) => 256 * sum + byte);
    if ((bytes[body]! & 0x1f) === SPS_TYPE) {
      const [unit, rest] = [tagSps(bytes.subarray(body, body + length)), bytes.subarray(body + length)];
      const joined = new Uint8Array(body + unit.length + rest.length);
      joined.set(bytes.subarray(0, at));
      for (let i = 0; i < lengthSize; i++) joined[body - 1 - i] = unit.length >> (8 * i);
      joined.set(unit, body);
      joined.set(rest, body + unit.length);
      [bytes, length] = [joined, unit.length];
    }
    at = body + length;
  }
  return bytes;
}

/** Takes an AVCDecoderConfigurationRecord (ISO/IEC 14496-15), whose sixth byte counts the SPSs that follow. */
export const tagH264Configuration = (record: Uint8Array): Uint8Array =>
  tagUnits(record, 6, 2, record[5]! & 0x1f);

/** Some encoders repeat the SPS in each key frame, where it overrules that of the configuration. */
export const tagH264Frame = (frame: Uint8Array, lengthSize: number): Uint8Array =>
  tagUnits(frame, 0, lengthSize, Infinity);
