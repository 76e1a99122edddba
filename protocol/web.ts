/**
 * `<img>` and `<video>` cannot send a token, so a browser reads files at `/SLOT/FILE_ID` under this
 * path, with the cookie that `POST /SLOT/pass` gave it. It makes up a slot for each of its accounts.
 */
export const BROWSER_FILES_PATH = '/api/v1/browser'

/** Answers `{ build }`, which changes with the server's version and with the web client's files. */
export const BUILD_PATH = '/build.json'

/** A browser cannot drop a socket without closing it. With this code, a close counts as a break. */
export const CLOSE_RESUMING = 4000
