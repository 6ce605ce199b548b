import { expect } from '@playwright/test';
import { peak, test } from '../page/playground';

test.use({ viewport: { width: 760, height: 380 } });

test('the reference is searched, its examples play, and the patch comes back', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.write('circle(440) * 0.25');
  await playground.button('Reference').click();
  const reference = page.getByRole('region', { name: 'Reference' });
  const field = reference.getByRole('searchbox');
  await expect(field).toBeFocused();

  await field.fill('<b>zzz</b>');
  await expect(reference.getByRole('status')).toHaveText('Nothing matches "<b>zzz</b>".');
  for (const query of ['morph', 'sqaure']) {
    await field.fill(query);
    await reference.getByRole('article').first().getByRole('button').click();
  }
  await expect(playground.lines).toHaveText(['square() * 0.7']);
  await playground.settles('drawn', peak, 0.7);

  await playground.button('Back to your patch').click();
  await expect(playground.lines).toHaveText(['circle(440) * 0.25']);
  await page.keyboard.press('Escape');
  await expect(reference).toBeHidden();
});
