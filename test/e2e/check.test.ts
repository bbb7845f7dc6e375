import { expect, it } from 'vitest';
import { describeInBrowser, expectAccessible, GRAPHICS, press } from './support';

describeInBrowser('Help', { graphics: GRAPHICS.webgpu }, (open) => {
  it('checks the installation, and gives a text with no file name in it', async () => {
    const { page, library } = await open({ permissions: ['clipboard-read', 'clipboard-write'] });
    await press(page, 'Help');
    await press(page, 'Check this installation');
    await page.getByText(/Every check passed|checks failed/).waitFor({ timeout: 150_000 });
    await expectAccessible(page);
    await press(page, 'Copy as text for a report');
    const text = await page.evaluate(() => navigator.clipboard.readText());
    expect(text.match(/^ok /gm)).toHaveLength(12);
    expect(text).toMatch(/3D view: It drew a helix[^]*GPU, flexible chains[^]*Every check passed/);
    for (const secret of [library, '127.0.0.1']) expect(text).not.toContain(secret);
  });
});
