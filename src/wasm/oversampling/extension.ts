// Adds routines and memory to a module that has been written. The format is in section 5.5 of the WebAssembly 2.0 specification.
import { Image } from '../image';
import { type Code, control, i32, unsigned } from '../instructions';
import { VectorMaths } from '../lanes';
import type { Filters } from '../layout';
import { Routine, sized } from '../routine';

const PREAMBLE_BYTES = 8;
const SECTIONS = { types: 1, functions: 3, exports: 7, code: 10 } as const;

/** Each section that a module of ours has is a list. */
interface Section {
  readonly id: number;
  readonly count: number;
  readonly items: Uint8Array;
}

function sectionsOf(wasm: Uint8Array): Section[] {
  let at = PREAMBLE_BYTES;
  const readUnsigned = (): number => {
    const byte = wasm[at++]!;
    return byte < 0x80 ? byte : (byte & 0x7f) + 0x80 * readUnsigned();
  };
  const sections: Section[] = [];
  while (at < wasm.length) {
    const id = readUnsigned();
    const end = readUnsigned() + at;
    sections.push({ id, count: readUnsigned(), items: wasm.subarray(at, end) });
    at = end;
  }
  return sections;
}

function bytesOf(parts: readonly (Code | Uint8Array)[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    if (typeof part === 'string') for (let i = 0; i < part.length; i++) bytes[at + i] = part.charCodeAt(i);
    else bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Writes the body of a routine, whose parameters are all 32-bit integers. */
type Body = (lanes: VectorMaths, ...parameters: Code[]) => void;

/** Calls a routine. A number is a constant. */
export type Call = (...args: (Code | number)[]) => Code;

export class Extension {
  /** It goes on from the end of the module's own. */
  readonly image = new Image();
  private readonly sections: readonly Section[];
  private readonly routines: Routine[] = [];
  private readonly exports: Code[] = [];

  constructor(
    private readonly wasm: Uint8Array,
    private readonly firstImage: Uint8Array,
  ) {
    this.sections = sectionsOf(wasm);
    this.image.reserve(firstImage.length - this.image.reserve(0));
  }

  add(parameters: number, body: Body): Call {
    const index = this.nextIndex;
    const routine = new Routine(index, { parameters: Array<'i32'>(parameters).fill('i32') });
    this.routines.push(routine);
    body(new VectorMaths('f32x4', routine, this.image), ...routine.parameters);
    return (...args) =>
      control.call(
        index,
        args.map((each) => (typeof each === 'number' ? i32.constant(each) : each)),
      );
  }

  export(name: keyof Filters, parameters: number, body: Body): void {
    this.exports.push(`${sized(name)}\0${unsigned(this.nextIndex)}`);
    this.add(parameters, body);
  }

  finish(): { wasm: Uint8Array<ArrayBuffer>; image: Uint8Array } {
    const { routines } = this;
    const added: Record<number, readonly Code[]> = {
      [SECTIONS.types]: routines.map((routine) => routine.type()),
      [SECTIONS.functions]: routines.map((_, i) => unsigned(this.countOf('types') + i)),
      [SECTIONS.exports]: this.exports,
      [SECTIONS.code]: routines.map((routine) => routine.body()),
    };
    const parts = this.sections.flatMap(({ id, count, items }) => {
      const more = added[id] ?? [];
      const [head, tail] = [unsigned(count + more.length), more.join('')];
      return [unsigned(id), unsigned(head.length + items.length + tail.length), head, items, tail];
    });
    const image = this.image.bytes();
    image.set(this.firstImage);
    return { wasm: bytesOf([this.wasm.subarray(0, PREAMBLE_BYTES), ...parts]), image };
  }

  private get nextIndex(): number {
    // Each function has a type of its own, the imported ones too.
    return this.countOf('types') + this.routines.length;
  }

  private countOf(section: keyof typeof SECTIONS): number {
    return this.sections.find(({ id }) => id === SECTIONS[section])!.count;
  }
}
