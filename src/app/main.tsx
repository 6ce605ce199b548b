import '@fontsource-variable/inter';
import '@fontsource-variable/jetbrains-mono';
import { render } from 'preact';
import { OPENING_PATCH } from './examples';
import { Instrument } from './instrument';
import './styles/base.css';
import { Page } from './views/page';

render(<Page instrument={new Instrument(OPENING_PATCH)} />, document.body);
