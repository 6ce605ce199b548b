/** Why something that was asked for is not done, in words for the user. */
export interface Refusal {
  readonly refusal: string;
}
