// The script that every page of the course loads.
import '@fontsource-variable/inter';
import '@fontsource-variable/jetbrains-mono';
import { signal } from '@preact/signals';
import 'katex/dist/katex.min.css';
import { keepOffline } from '../../features/offline';
import { ScopeElement } from '../embed/element';

/** Sets a figure's sliders to the values of a button in the lesson's text. */
function applySetting(button: HTMLElement): void {
  const figure = document.getElementById(button.getAttribute('aria-controls')!);
  if (!(figure instanceof ScopeElement)) return;
  const setting = JSON.parse(button.dataset.set!) as Record<string, number>;
  for (const [name, value] of Object.entries(setting)) figure.set(name, value).catch(console.error);
  figure.scrollIntoView({ block: 'nearest' });
}

for (const button of document.querySelectorAll<HTMLElement>('button.setting'))
  button.addEventListener('click', () => applySetting(button));

// On a page of exercises the URL's fragment says which set it is, so jumping to the list of lessons must not change the fragment.
document.querySelector('.course-jump')!.addEventListener('click', (event) => {
  event.preventDefault();
  document.querySelector<HTMLElement>('#contents a')!.focus({ preventScroll: true });
  document.getElementById('contents')!.scrollIntoView();
});

keepOffline(signal(true), '../');
