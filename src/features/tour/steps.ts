export interface TourStep {
  readonly words: string;
  readonly patch: string;
}

export const TOUR: readonly TourStep[] = [
  {
    words: 'A circle is a note: the beam goes round 110 times a second. Press Play, then change 110 to 165.',
    patch: 'circle(110) * 0.7',
  },
  {
    words: 'Adding shapes mixes their sounds. Change -330 to -440, and then to -441.',
    patch: 'circle(110) * 0.55\n  + circle(-330) * 0.25',
  },
  {
    words: 'The sign |> passes a shape on to be changed. Drag the slider, and hear the tone change too.',
    patch: 'amount = slider(1.5, -4, 4)\n\nstar(6) * 0.9\n  |> swirl(amount)\n  |> spin(0.1)',
  },
  {
    words: 'A pattern is a bar of notes, and [ ] splits a step. Add a note, such as f2.',
    patch: 'freq = seq("a2 c3 [e3 g3] e3")\n\nstar(6) * 0.9\n  |> swirl(1.5)\n  |> spin(0.1)',
  },
  {
    words:
      'Each x is a hit, and ~ is a rest. Make the beat your own, then see what else there is in the Gallery.',
    patch:
      'freq = seq("a1 c2 [e2 g2] e2")\nkick = env(gate("x ~ x [~ x]"))\n\n' +
      'star(6) * (0.4 + 0.55 * kick)\n  |> swirl(3 * kick)\n  |> spin(0.1)',
  },
];
