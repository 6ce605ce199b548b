/** A number as people read one: so many significant digits, and no trailing zeros. */
export function figure(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}
