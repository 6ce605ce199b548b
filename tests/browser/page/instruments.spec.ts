import { expect } from '@playwright/test';
import { TUNE } from '../../formats/midi-files';
import { Tab } from '../storage/tab';
import { test } from './playground';

const reach = ({ x }: { x: number[] }) => Math.max(...x.map(Math.abs));

test('a dropped MIDI file gets a line that plays it, a link carries it, and a damaged one is named', async ({
  page,
  playground,
}) => {
  const tab = new Tab(page);
  await playground.open();
  await playground.write('');
  await expect.poll(async () => reach(await playground.next('drawn'))).toBe(0);
  await tab.drop({ 'song.mid': TUNE });
  await tab.shows(/^play\(notes\("song.mid"\).*drums\(notes\("song.mid"\)\)/);
  // The tune alone reaches 0.15.
  await expect.poll(async () => reach(await playground.next('drawn', 0.5))).toBeGreaterThan(0.3);
  await expect((await tab.share()).getByRole('listitem')).toHaveText([/^song.mid/]);
  await tab.button('Share').click();

  await tab.drop({ 'song.mid': TUNE.subarray(0, 50) });
  await expect(playground.problems).toContainText('song.mid: Track 2 of 3 is damaged at byte 50');
  await expect.poll(async () => reach(await playground.next('drawn', 0.5))).toBeGreaterThan(0.3);
});
