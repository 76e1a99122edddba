export interface Edit {
  start: number
  end: number
  text: string
  /** The selection afterwards. */
  select: [number, number]
}

/** The one way to change a text box that keeps its undo history, and reports input as typing does. */
export function replaceRange(
  box: HTMLTextAreaElement,
  start: number,
  end: number,
  text: string,
): void {
  box.focus()
  box.setSelectionRange(start, end)
  document.execCommand('insertText', false, text)
}

function isMarked(value: string, start: number, end: number, mark: string): boolean {
  let run = 0
  while (value[start - 1 - run] === mark[0] && value[end + run] === mark[0]) run++
  // Two asterisks are bold, and three are bold and italic.
  return mark === '*' ? run % 2 === 1 : run >= mark.length
}

/** Puts a mark around the selection, or takes it away. Markdown allows no space just inside it. */
export function toggleMark(value: string, from: number, to: number, mark: string): Edit {
  const selected = value.slice(from, to)
  const inner = selected.trim()
  const start = to - selected.trimStart().length
  const end = start + inner.length
  const { length } = mark
  return isMarked(value, start, end, mark)
    ? {
        start: start - length,
        end: end + length,
        text: inner,
        select: [start - length, end - length],
      }
    : { start, end, text: mark + inner + mark, select: [start + length, end + length] }
}
