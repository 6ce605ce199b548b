import { expect, test } from 'vitest';
import { type LiveEvent, LiveInputs } from '../../../src/engine/live-inputs';
import { MidiReceiver } from '../../../src/features/midi/receiver';
import { FIRST_NOTE, LIVE, placeOfVoice, VOICE } from '../../../src/graph/live-inputs';

// The messages and what they must do are from the MIDI 1.0 specification and RP-015.
const on = (note: number, channel = 0) => [0x90 + channel, note, 100];
const off = (note: number, channel = 0) => [0x80 + channel, note, 0];
const cc = (controller: number, value = 0, channel = 0) => [0xb0 + channel, controller, value];
const BEND_DOWN = [0xe0, 0, 0];
const CONTROLLERS = Array.from({ length: 120 }, (_, controller) => controller);

function synthesiser() {
  const live = new LiveInputs();
  const send = (event: LiveEvent) => (live.schedule({ event, at: 0 }), live.flush());
  const read = (place: number, block = new Float32Array(1)) => (live.read(place, block), block[0]);
  const turned: number[] = [];
  const receiver = new MidiReceiver(send, (controller) => turned.push(controller));
  const from =
    (device: string) =>
    (...messages: number[][]) =>
      messages.forEach((bytes) => receiver.receive(device, Uint8Array.from(bytes)));
  return {
    receiver,
    send,
    turned,
    piano: from('piano'),
    pads: from('pads'),
    sounding: () =>
      [0, 1, 2, 3]
        .map((voice) => placeOfVoice(4, voice))
        .flatMap((place) => (read(place + VOICE.gate) > 0 ? [FIRST_NOTE + read(place + VOICE.note)] : []))
        .sort((first, second) => first - second),
    bend: () => read(LIVE.bend),
    /** From 0 to 127, or undefined if it has never been set. */
    valueOf(controller: number) {
      const value = read(LIVE.controllers + controller);
      return value === 0 ? undefined : Math.round((value - 1) * 127);
    },
  };
}

test('Reset All Controllers resets what RP-015 lists, and nothing else', () => {
  const { piano, bend, valueOf } = synthesiser();
  piano(...CONTROLLERS.map((controller) => cc(controller, 90)), BEND_DOWN, cc(121));
  const reset = { 1: 0, 11: 127, 64: 0, 65: 0, 66: 0, 67: 0, 98: 127, 99: 127, 100: 127, 101: 127 };
  expect(CONTROLLERS.map(valueOf)).toEqual(CONTROLLERS.map((controller) => reset[controller] ?? 90));
  expect(bend()).toBe(0);
});

test('Reset All Controllers ends the notes that the pedal held, and not those whose keys are down', () => {
  const { piano, sounding } = synthesiser();
  piano(cc(64, 127), on(60), off(60), on(64), cc(121));
  expect(sounding()).toEqual([64]);
  piano(off(64));
  expect(sounding()).toEqual([]);
});

test.each([123, 124, 125, 126, 127])(
  'controller %i releases the keys, and leaves the pedal to hold them',
  (command) => {
    const { piano, sounding, bend } = synthesiser();
    piano(on(60), on(64), BEND_DOWN, cc(command));
    expect([sounding(), bend()]).toEqual([[], -1]);
    piano(on(60), cc(64, 127), cc(command));
    expect(sounding()).toEqual([60]);
    piano(cc(64, 0));
    expect(sounding()).toEqual([]);
  },
);

test('All Sound Off ends even the notes that the pedal holds, and leaves the pedal down', () => {
  const { piano, sounding } = synthesiser();
  piano(cc(64, 127), on(60), off(60), on(64), cc(120));
  expect(sounding()).toEqual([]);
  piano(on(67), off(67));
  expect(sounding()).toEqual([67]);
});

test.each([0, 127])('Local Control with the value %i changes nothing', (value) => {
  const { piano, sounding, bend } = synthesiser();
  piano(on(60), BEND_DOWN, cc(122, value));
  expect([sounding(), bend()]).toEqual([[60], -1]);
});

test.each([120, 121, 122, 123, 124, 125, 126, 127])(
  'controller %i is not taken for a knob, and spares other channels and devices',
  (command) => {
    const { piano, pads, send, sounding, bend, valueOf, turned } = synthesiser();
    send({ kind: 'press', note: 72, velocity: 1 });
    piano(on(60), BEND_DOWN, cc(1, 90), cc(command, 0, 5));
    pads(cc(command));
    expect([sounding(), bend(), valueOf(1)]).toEqual([[60, 72], -1, 90]);
    piano(cc(64, 127), off(60), cc(command, 0, 5));
    expect(sounding()).toEqual([60, 72]);
    piano(cc(command));
    expect(turned).toEqual([1, 64]);
  },
);

test('unplugging a device ends its notes, lifts its pedals and centres its bend, and leaves the rest', () => {
  const { receiver, piano, pads, sounding, bend, valueOf } = synthesiser();
  piano(cc(64, 127), cc(66, 127), cc(1, 90), BEND_DOWN, on(60), off(60), on(64, 3));
  pads(on(36), on(38), off(38));
  receiver.disconnect('piano');
  expect([sounding(), bend()]).toEqual([[36], 0]);
  expect([64, 66, 67, 1].map(valueOf)).toEqual([0, 0, undefined, 90]);
  pads(off(36), cc(121));
  expect([sounding(), valueOf(1)]).toEqual([[], 0]);
});

test("another device's pedal stays down, and does not hold the notes of one that is unplugged", () => {
  const { receiver, piano, pads, sounding, valueOf } = synthesiser();
  piano(cc(64, 127), on(60), off(60));
  pads(on(36));
  receiver.disconnect('pads');
  expect([sounding(), valueOf(64)]).toEqual([[60], 127]);
});

test('a pedal is down from 64, and is lifted on whichever channel its keyboard has changed to', () => {
  const { piano, sounding } = synthesiser();
  piano(cc(64, 64), on(60), off(60));
  expect(sounding()).toEqual([60]);
  piano(cc(64, 63, 1));
  expect(sounding()).toEqual([]);
});
