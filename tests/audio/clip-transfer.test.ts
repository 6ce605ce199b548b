import { expect, test } from 'vitest';
import { ClipReceiver, ClipSender } from '../../src/audio/clip-transfer';
import { compileDocument } from '../../src/build/compile';
import { wavOf } from '../play';

test('a sound file crosses once for as long as the patch keeps it', async () => {
  const files = new Map([0.25, 0.5].map((level) => [`${level}`, wavOf(8000, 10, () => level)]));
  const [sender, receiver] = [new ClipSender(), new ClipReceiver()];
  const post = async (...names: string[]) => {
    const transfer: Transferable[] = [];
    const program = await compileDocument(names.map((name) => `audio("${name}")`).join(' + '), files);
    const { clips } = receiver.unpack(structuredClone(sender.pack(program, transfer), { transfer }));
    expect(clips).toEqual(program.clips);
    return transfer.length;
  };
  expect([await post('0.25'), await post('0.5', '0.25'), await post('0.25', '0.5')]).toEqual([1, 1, 0]);
  expect([await post(), await post('0.5')]).toEqual([0, 1]);
});
