import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { type Address, readAddress, seedOf, writeAddress } from '../address';
import type { Exercise } from '../exercise';
import { compileInPage, exercisesAt, messageOf } from '../set';
import './exercises.css';

export interface Chosen {
  readonly address: Address;
  readonly exercises: readonly Exercise[];
}

/** Letters that are not mistaken for each other on a whiteboard. */
const LETTERS = 'acdefhjkmnprtuvwxy';
const SEED_LENGTH = 5;

const freshSeed = (): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(SEED_LENGTH)), (n) => LETTERS[n % LETTERS.length]).join(
    '',
  );

function SeedForm({ seed }: { seed: string }): VNode {
  const open = (chosen: string): void => void (location.hash = writeAddress({ seed: seedOf(chosen) }));
  const submit = (event: SubmitEvent & { currentTarget: HTMLFormElement }): void => {
    event.preventDefault();
    open(event.currentTarget.querySelector('input')!.value);
  };
  return (
    <form class="seed-form" onSubmit={submit}>
      <label>
        Set <input key={seed} type="text" defaultValue={seed} autocapitalize="none" spellcheck={false} />
      </label>
      <button class="push">Open</button>
      <button type="button" class="push" onClick={() => open(freshSeed())}>
        New set
      </button>
    </form>
  );
}

/** Follows the page's address, and shows the exercises that it stands for. */
export function Chooser({ children }: { children: (chosen: Chosen, form: VNode) => VNode }): VNode {
  const state = useSignal<Chosen | string | undefined>(undefined);
  useEffect(() => {
    const follow = async (): Promise<void> => {
      const fragment = location.hash;
      let next: Chosen | string;
      try {
        const address = readAddress(fragment);
        next = { address, exercises: await exercisesAt(address, compileInPage) };
      } catch (error) {
        next = messageOf(error);
      }
      if (fragment === location.hash) state.value = next;
    };
    addEventListener('hashchange', () => void follow());
    void follow();
  }, [state]);

  const chosen = state.value;
  if (chosen === undefined) return <p role="status">Getting ready…</p>;
  if (typeof chosen !== 'string')
    return children(
      chosen,
      chosen.address.link === undefined ? <SeedForm seed={chosen.address.seed} /> : <></>,
    );
  return (
    <>
      <p class="notice error" role="alert">
        {chosen}
      </p>
      <SeedForm seed="" />
    </>
  );
}
