export const USAGE = `Usage: spx-runtime check URL [options]

Follows a site's links in a browser, with and without the library, and reports what differs.

Where to go
  --pages N             The most pages to visit (20)
  --rate N              The most navigations in a second (2)
  --sitemap URL         Visit the pages of this sitemap first
  --exclude RULE        Never request these addresses: /a-prefix, or any part of an address
  --allow RULE          Request these addresses though they look like an action, or robots.txt disallows them
  --ignore-robots       Open pages whatever robots.txt says

Signing in
  --cookie "A=1; B=2"   Cookies to start with
  --storage-state FILE  A sign-in that Playwright has saved
  --insecure            Accept a certificate that is not trusted

What to try, on a site that does not have the library
  --options JSON        Options for the drop-in
  --boot CODE           Load spx.global.js in place of the drop-in, and run this code, such as "spx()"
  --script FILE         Load this classic script in place of either

How to compare
  --ignore SELECTOR     Leave these elements out
  --directive NAME      A directive of your own, without the prefix, which is no mistake
  --wait MS             How long a page must be still before it is read (300)
  --hover MS            How long the pointer rests on a link before the click (200)
  --viewport WxH        The size of the window (1280x800)
  --browser FILE        The Chrome, Chromium or Edge to use (CHROME_PATH, or the one that is installed)

Results
  --json FILE           Write the report as JSON. With "-", print it in place of the summary
  --html FILE           Write the report as a page, with screenshots
  --strict              Fail on a full page load too
  --quiet               Show no progress

The exit code is 0 without findings, 1 with findings, and 2 if the site could not be checked.`;
