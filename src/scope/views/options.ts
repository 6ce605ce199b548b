import { oneOf, type Rule } from '../rules';

export interface ViewOptions {
  /** Plot y against x, or the signal against time. Default 'xy'. */
  view?: 'xy' | 'time';
}

export type ViewSettings = Readonly<Required<ViewOptions>>;

export const VIEW_DEFAULTS: ViewSettings = { view: 'xy' };

export const VIEW_RULES: Record<keyof ViewSettings, Rule> = { view: oneOf(['xy', 'time']) };
