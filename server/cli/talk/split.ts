/** Cuts at a line's end or else a space if one is in the second half, and never within a character. */
export function splitText(text: string, most: number): string[] {
  const characters = [...text]
  const parts: string[] = []
  for (let start = 0; start < characters.length;) {
    const room = characters.slice(start, start + most)
    const breaks = ['\n', ' '].map((gap) => room.lastIndexOf(gap) + 1)
    const last = start + most >= characters.length
    const length = (last ? undefined : breaks.find((at) => at > most / 2)) ?? room.length
    parts.push(room.slice(0, length).join(''))
    start += length
  }
  return parts.map((part) => part.replace(/\n$/, '')).filter((part) => part.trim() !== '')
}
