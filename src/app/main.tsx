import '@fontsource-variable/inter';
import '@fontsource-variable/jetbrains-mono';
import { render } from 'preact';
import { OPENING_PATCH } from './examples';
import { Instrument } from './instrument';
import { keepOffline } from './offline';
import { Stage } from './stage';
import { openDesk } from './storage/desk';
import './styles/base.css';
import { Page } from './views/page';

void openDesk(OPENING_PATCH).then((desk) => {
  const instrument = new Instrument(desk.opening.text, desk.opening.files);
  desk.watch(instrument.patch);
  render(<Page instrument={instrument} desk={desk} stage={new Stage()} />, document.body);
  keepOffline(instrument.patch.compiled);
});
