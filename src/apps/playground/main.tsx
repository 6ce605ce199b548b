import '@fontsource-variable/inter';
import '@fontsource-variable/jetbrains-mono';
import { render } from 'preact';
import { keepOffline } from '../../features/offline';
import '../../ui/base.css';
import { Page } from './page';
import { createParts } from './parts';

void createParts().then((parts) => {
  render(<Page parts={parts} />, document.body);
  keepOffline(parts.workspace.patch.compiled);
});
