import '@fontsource-variable/inter';
import '@fontsource-variable/jetbrains-mono';
import { render } from 'preact';
import { Instrument } from './instrument';
import { keepOffline } from './offline';
import { OPENING_PATCH } from './opening';
import { AddressBar } from './share/address-bar';
import { readArrival } from './share/arrival';
import { keepPlaceThroughReloads } from './share/place';
import { Stage } from './stage';
import { openDesk } from './storage/desk';
import './styles/base.css';
import { Page } from './views/page';

keepPlaceThroughReloads();
void readArrival().then(async (arrival) => {
  const desk = await openDesk(OPENING_PATCH, arrival?.work);
  const instrument = new Instrument(desk.opening.text, desk.opening.files);
  desk.watch(instrument.patch);
  new AddressBar(instrument, desk).watch(arrival);
  render(<Page instrument={instrument} desk={desk} stage={new Stage()} />, document.body);
  keepOffline(instrument.patch.compiled);
});
