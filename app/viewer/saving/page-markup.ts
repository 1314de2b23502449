import icon from '../pages/icon.svg?raw';

/** The viewer's page, whether it is served or saved. Both arguments are markup. */
export function pageAround(head: string, scripts: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
${head}
<title>Cellwright</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(icon)}">
</head>
<body style="margin: 0; height: 100dvh">
<noscript>The viewer needs JavaScript.</noscript>
${scripts}
</body>
</html>
`;
}
