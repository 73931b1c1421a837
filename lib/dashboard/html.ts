import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { toBase85 } from './base85.js';
import { pack } from './codec.js';
import type { Dashboard } from './data.js';

/** The page's bundled script and styles. */
export interface PageCode {
  readonly script: string;
  readonly style: string;
}

/**
 * Builds the dashboard file. Users' text appears only inside the encoded data, never in the markup. The content security
 * policy lets the browser run this one script and fetch nothing.
 */
export function dashboardHtml(dashboard: Dashboard, { script, style }: PageCode): string {
  const data = toBase85(gzipSync(Buffer.concat(pack(dashboard)), { level: 5, memLevel: 9 }));
  // After "<!--" an HTML parser can read past the end of a script.
  const code = script.replaceAll('<!--', '\\x3C!--');
  const hash = createHash('sha256').update(code).digest('base64');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:">
<title>Basketlake</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<div id="app"><p class="opening">Opening the dashboard. If this line stays, save the file and open it in a current browser: a mail preview cannot run it.</p></div>
<script id="data" type="application/octet-stream">${data}</script>
<script>${code}</script>
</body>
</html>
`;
}
