// Not `Response.formData()`: on Node 18, a form that is cut short raises an error that nobody can catch.
import { ParlorError } from '../../../protocol/errors'

export interface FormFile {
  name: string
  type: string
  bytes: Buffer
}

const BOUNDARY = /^multipart\/form-data\s*;.*?\bboundary="?([^";]{1,70})/i
const HEAD_BYTES = 2048
const PARTS = 20
const BLANK_LINE = '\r\n\r\n'

function fileOf(part: Buffer): FormFile | null {
  const blank = part.subarray(0, HEAD_BYTES).indexOf(BLANK_LINE)
  const head = part.toString('utf8', 0, Math.max(0, blank))
  const [, quoted, bare] = /;\s*filename=(?:"([^"]*)"|([^;\s]+))/i.exec(head) ?? []
  const name = quoted ?? bare
  if (name === undefined || !/;\s*name=("file"|file(?![^;\s]))/i.test(head)) return null
  return {
    name: name.replaceAll('%22', '"'),
    type: /^content-type: *([^;\s]+)/im.exec(head)?.[1] ?? 'application/octet-stream',
    bytes: part.subarray(blank + BLANK_LINE.length),
  }
}

/** The field “file” of a `multipart/form-data` body. */
export function fileInForm(contentType: string, body: Buffer): FormFile {
  const boundary = BOUNDARY.exec(contentType)?.[1]
  const mark = `--${boundary}`
  let start = boundary ? body.indexOf(mark) : -1
  for (let parts = 0; start >= 0 && parts < PARTS; parts++) {
    const end = body.indexOf(`\r\n${mark}`, start)
    if (end < 0) break
    const file = fileOf(body.subarray(start, end))
    if (file) return file
    start = end + 2
  }
  throw new ParlorError('invalid_request', 'Send a form whose field “file” is the file.')
}
