/** V8's options for a heap that starts large. One that grows from the usual size is collected again and again on the way. */
export const ROOMY_HEAP = [
  '--min-semi-space-size=32',
  '--max-semi-space-size=32',
  '--initial-old-space-size=256',
];
