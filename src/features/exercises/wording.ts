const LIST = new Intl.ListFormat('en-GB');
const CHOICE = new Intl.ListFormat('en-GB', { type: 'disjunction' });

export const allOf = (items: readonly string[]): string => LIST.format(items);
export const oneOf = (items: readonly string[]): string => CHOICE.format(items);

export const times = (count: number): string => ['once', 'twice'][count - 1] ?? `${count} times`;

/** With no zeros at its end, and a minus sign that a screen reader says. */
export const figures = (value: number, decimals = 1): string =>
  String(Number(value.toFixed(decimals))).replace('-', '−');
