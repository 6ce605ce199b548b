import '@fontsource-variable/inter';
import '@fontsource-variable/jetbrains-mono';
import { render } from 'preact';
import { FIRST_PATCH } from '../../document/first-patch';
import { openDesk } from '../../features/library/library';
import { keepOffline } from '../../features/offline';
import { PerformanceMode } from '../../features/performance/mode';
import { AddressBar } from '../../features/share/address-bar';
import { readArrival } from '../../features/share/arrival';
import { keepPlaceThroughReloads } from '../../features/share/place';
import { Instrument } from '../../playback/playback';
import '../../ui/base.css';
import { Page } from './page';

keepPlaceThroughReloads();
void readArrival().then(async (arrival) => {
  const desk = await openDesk(FIRST_PATCH, arrival?.work);
  const instrument = new Instrument(desk.opening.text, desk.opening.files);
  desk.watch(instrument.patch);
  new AddressBar(instrument, desk).watch(arrival);
  render(<Page instrument={instrument} desk={desk} mode={new PerformanceMode()} />, document.body);
  keepOffline(instrument.patch.compiled);
});
