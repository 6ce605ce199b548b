import type { Page } from '@playwright/test';
import { peak, type Playground, test } from '../page/playground';

export async function openWith(playground: Playground, patch: string, size: number): Promise<void> {
  await playground.open();
  await playground.write(patch);
  await playground.settles('drawn', peak, size);
  await playground.button('Export').click();
}

export async function save(page: Page, format: string, fields: Record<string, string> = {}): Promise<string> {
  await page.getByRole('button', { name: format, exact: true }).click();
  for (const [label, value] of Object.entries(fields)) {
    const field = page.getByRole('region', { name: 'Export' }).getByLabel(label);
    await (['Start', 'Moment', 'Length'].includes(label) ? field.fill(value) : field.selectOption(value));
  }
  const downloading = page.waitForEvent('download', { timeout: 90_000 });
  await page.getByRole('button', { name: `Export ${format}` }).click();
  const download = await downloading;
  const path = test.info().outputPath(download.suggestedFilename());
  await download.saveAs(path);
  return path;
}
